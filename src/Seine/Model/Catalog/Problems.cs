namespace Seine.Catalog;

/// <summary>The codes of a visit that was answered, and yet did not bring the page. They are stored as its error.</summary>
internal static class Problems
{
    public const string Challenge = "challenge";
    public const string Login = "login";
    public const string Soft404 = "soft_404";
    public const string Maintenance = "maintenance";
    public const string NeedsBrowser = "needs_browser";
    public const string Truncated = "truncated";

    /// <summary>A host that was answering has refused this page and a known good one alike. The status says the rest.</summary>
    public const string Blocked = "blocked";

    /// <summary>A condition on <c>visits v</c>: it brought the page, or at least the start of it.</summary>
    public const string SqlIsSuccess = "(v.status BETWEEN 200 AND 299 AND coalesce(v.error, '') NOT IN "
        + $"('{Challenge}', '{Login}', '{Soft404}', '{Maintenance}', '{NeedsBrowser}', '{Reason.HookFailed}'))";

    /// <summary>Whether it is one of the values of <see cref="Page.Problem"/>.</summary>
    public static bool Includes(string? code) =>
        code is Challenge or Login or Soft404 or Maintenance or NeedsBrowser or Truncated;

    /// <summary>The same as <see cref="SqlIsSuccess"/>.</summary>
    public static bool IsSuccess(int? status, string? code) =>
        status is >= 200 and < 300
            && code is not (Challenge or Login or Soft404 or Maintenance or NeedsBrowser or Reason.HookFailed);

    /// <summary>Whether it leaves open what is really at the URL. A soft 404 says that nothing is.</summary>
    public static bool HidesPage(string? code) => code is Blocked or Reason.HookFailed || (Includes(code) && code != Soft404);
}
