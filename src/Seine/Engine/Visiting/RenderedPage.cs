using Seine.Urls;

namespace Seine.Visiting;

/// <param name="Html">The DOM in UTF-8, or null with a problem.</param>
/// <param name="Redirect">Where a script or a refresh tried to go.</param>
internal sealed record RenderedPage(byte[]? Html, WebUrl? Redirect = null, string? Problem = null);
