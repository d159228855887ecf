using System.Globalization;

namespace Seine.Parsing.Html;

/// <summary>The limits that bound the time and memory that one page can take.</summary>
internal static class PageLimits
{
    public const int Links = 100_000;
    public const int Elements = 1_000_000;
    public const int Nesting = 10_000;
    public const int Characters = 64_000_000;

    /// <exception cref="InvalidDataException">The count is past the limit. The message is the page's refusal.</exception>
    public static void Check(long count, long limit, string what)
    {
        if (count > limit)
        {
            throw new InvalidDataException(string.Create(CultureInfo.InvariantCulture, $"more than {limit:N0} {what}"));
        }
    }
}
