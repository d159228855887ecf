using System.Globalization;

namespace Seine.Units;

internal static class Times
{
    /// <summary>An instant in UTC, as RFC 3339 writes it, to the millisecond.</summary>
    public static string Rfc3339(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
}
