using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace Seine.Sharing;

/// <summary>
/// One of several fixed parts of all hosts. A host falls into the same part on every machine, and with its <c>www</c>.
/// </summary>
public readonly record struct HostShard
{
    /// <param name="number">From 1.</param>
    /// <param name="count">How many parts there are.</param>
    /// <exception cref="InputException">The number is not from 1 to the count.</exception>
    public HostShard(int number, int count) =>
        (Number, Count) = number >= 1 && number <= count ? (number, count) : throw Bad($"{number}/{count}");

    /// <summary>Which part this is, from 1.</summary>
    public int Number { get; }

    /// <summary>How many parts there are.</summary>
    public int Count { get; }

    /// <summary>Reads <c>I/N</c>.</summary>
    /// <exception cref="InputException">The text is anything else.</exception>
    public static HostShard Parse(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, CultureInfo.InvariantCulture, out var number)
        && int.TryParse(second, CultureInfo.InvariantCulture, out var count)
            ? new HostShard(number, count)
            : throw Bad(text);

    /// <summary>Whether a host name belongs to this part.</summary>
    public bool Holds(string host)
    {
        var site = Encoding.UTF8.GetBytes(host.StartsWith("www.", StringComparison.Ordinal) ? host["www.".Length..] : host);
        return Count == 0 || XxHash3.HashToUInt64(site) % (uint)Count == (uint)Number - 1;
    }

    /// <summary>As <see cref="Parse"/> reads it.</summary>
    public override string ToString() => $"{Number}/{Count}";

    private static InputException Bad(string text) => new($"'{text}' is not I/N, such as 3/16, with I from 1 to N.");
}
