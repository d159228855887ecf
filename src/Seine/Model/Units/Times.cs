using System.Globalization;

namespace Seine.Units;

internal static class Times
{
    // The round-trip format is cut to this length, because it is many times faster than a custom one.
    private const int ToMilliseconds = 23;

    /// <summary>An instant in UTC, as RFC 3339 writes it, to the millisecond.</summary>
    public static string Rfc3339(DateTimeOffset time) =>
        string.Concat(time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture).AsSpan(0, ToMilliseconds), "Z");
}
