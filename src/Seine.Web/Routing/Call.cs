using Seine.Catalog;
using Seine.Web.Accounts;
using Seine.Web.Serving;

namespace Seine.Web.Routing;

/// <summary>One request: who makes it, and what it may work with.</summary>
internal sealed class Call(HttpContext http, Station station, Desk desk)
{
    public HttpContext Http => http;

    public Station Station => station;

    public Desk Desk => desk;

    /// <summary>Null until the gate has let them in, and on the screens that are open to all.</summary>
    public Account? Caller { get; set; }

    public bool NeedsLogin { get; set; }

    public bool IsAdmin => Caller is { IsAdmin: true };

    public bool IsApi => http.Request.Path.StartsWithSegments("/api");

    /// <summary>The script sent a form, and wants only what is to be shown beside it.</summary>
    public bool WantsFragment => http.Request.Headers.ContainsKey("Seine-Fragment");

    public IReadOnlyList<IFormFile> Files { get; set; } = [];

    /// <summary>Whose data a request is about. This is the one place where anyone but the caller can be named.</summary>
    public string Owner(string? named) => named is null || named == Caller!.Name ? Caller!.Name
        : IsAdmin ? named
        : throw new Refusal(403, "Only an administrator can act for another owner.");

    /// <summary>An answer from <see cref="Reports"/>. A program waits for the first; a browser looks again.</summary>
    /// <param name="patience">How long a browser waits before that.</param>
    public Task<T?> ReportAsync<T>(string key, TimeSpan patience, Func<CrawlFolder, CancellationToken, T> make) where T : class =>
        station.Reports.GetAsync(key, desk.Edition, make, IsApi ? Timeout.InfiniteTimeSpan : patience);

    public bool MaySee(string url) => IsAdmin || !desk.IsHiddenFrom(Caller!.Name, url);
}
