using System.Globalization;
using System.Text.RegularExpressions;

namespace Seine.Sitemaps;

/// <summary>The dates of sitemaps and Atom (W3C Datetime) and of RSS (RFC 822). One without a zone is taken as UTC.</summary>
internal static partial class SitemapDates
{
    private const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;

    public static DateTimeOffset? Parse(string? text)
    {
        // Without a year the parser would fill in today's.
        if (text is null || text.Length > 64 || !StartsWithDate().IsMatch(text))
        {
            return null;
        }

        text = text.Length == "2000".Length ? $"{text}-01" : text;
        if (!char.IsAsciiDigit(text[0]) || text[^1] is 'T' or 'C')
        {
            // Feeds get the weekday wrong, and the parser would hold that against the date.
            text = ZoneName().Replace(text[text.AsSpan().IndexOfAnyInRange('0', '9')..], zone => Offset(zone.Value));
        }

        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Utc, out var date) ? date : null;
    }

    public static TimeSpan? ParseFrequency(string? text) => text?.ToLowerInvariant() switch
    {
        "always" => TimeSpan.Zero,
        "hourly" => TimeSpan.FromHours(1),
        "daily" => TimeSpan.FromDays(1),
        "weekly" => TimeSpan.FromDays(7),
        "monthly" => TimeSpan.FromDays(30),
        "yearly" => TimeSpan.FromDays(365),
        "never" => TimeSpan.FromDays(3650),
        _ => null,
    };

    private static string Offset(string zone) =>
        zone[0] == 'U' ? "Z" : $"-0{5 + "ECMP".IndexOf(zone[0]) - (zone[1] == 'D' ? 1 : 0)}:00";

    [GeneratedRegex(@"^([0-9]{4}($|[-/])|([A-Za-z]+,? *)?[0-9]{1,2}[ -][A-Za-z]+[ -][0-9]{2})")]
    private static partial Regex StartsWithDate();

    [GeneratedRegex(@"\b(UTC?|[ECMP][SD]T)$")]
    private static partial Regex ZoneName();
}
