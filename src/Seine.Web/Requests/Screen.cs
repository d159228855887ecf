using Seine.Web.Markup;

namespace Seine.Web.Requests;

/// <summary>What a browser is shown, or where it is sent next.</summary>
internal sealed record Screen(string Title, Html Body) : IResult
{
    public string? Location { get; private init; }

    /// <param name="note">Is shown once on arrival.</param>
    public static Screen GoTo(string location, string note = "") => new(note, Html.Empty) { Location = location };

    public Task ExecuteAsync(HttpContext http) => Layout.WriteAsync(RequestContext.Of(http), this);
}
