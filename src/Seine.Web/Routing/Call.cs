using Seine.Catalog;
using Seine.Web.Accounts;
using Seine.Web.Markup;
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

/// <summary>A request that is answered with an error status and a sentence.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status => status;

    public static Refusal NoSuch(string thing) => new(404, $"There is no such {thing}.");
}

/// <summary>What a browser is shown, or where it is sent next.</summary>
internal sealed record Screen(string Title, Html Body)
{
    public string? Location { get; private init; }

    /// <param name="note">Is shown once on arrival.</param>
    public static Screen GoTo(string location, string note = "") => new(note, Html.Empty) { Location = location };
}

/// <summary>The input of an operation that takes none.</summary>
internal sealed record NoInput;

/// <summary>The input of a plain list.</summary>
internal sealed record ListInput(int Skip = 0);

/// <summary>The answer of an operation that has nothing to return.</summary>
internal sealed record Done(string Message);
