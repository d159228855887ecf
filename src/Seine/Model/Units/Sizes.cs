using System.Globalization;

namespace Seine.Units;

/// <summary>Numbers of bytes as people write them: 800, 500KB (thousands) or 2MiB (1,024s).</summary>
internal static class Sizes
{
    private const string Prefixes = "KMGT";

    public static long Parse(string text)
    {
        var rest = text.AsSpan().Trim();
        if (Quantity.Take(ref rest, out var number) is not { } unit || !rest.IsEmpty || BytesIn(unit) is not { } bytes)
        {
            throw new InputException($"'{text}' is not a size. Write a number and a unit, such as 500KB or 2MiB.");
        }

        return number * bytes <= 1e18 ? (long)Math.Round(number * bytes) : throw new InputException($"'{text}' is too large.");
    }

    /// <summary>Text that parses back to the same size.</summary>
    public static string Exact(long bytes) => Prefixes.Reverse()
        .SelectMany(prefix => new[] { $"{prefix}iB", $"{prefix}B" })
        .Select(unit => (Unit: unit, Size: (long)(BytesIn(unit.ToLowerInvariant()) ?? 1)))
        .Where(unit => bytes > 0 && bytes % unit.Size == 0)
        .Select(unit => $"{bytes / unit.Size}{unit.Unit}")
        .FirstOrDefault($"{bytes}B");

    /// <summary>Rounded for a person to read.</summary>
    public static string Rough(double bytes)
    {
        var power = bytes < 1_000 ? 0 : Math.Min((int)Math.Log10(bytes) / 3, Prefixes.Length);
        return power == 0
            ? string.Create(CultureInfo.InvariantCulture, $"{bytes:0} B")
            : string.Create(CultureInfo.InvariantCulture, $"{bytes / Math.Pow(1_000, power):0.0} {Prefixes[power - 1]}B");
    }

    private static double? BytesIn(string unit)
    {
        var power = unit is "" ? 0 : Prefixes.IndexOf(char.ToUpperInvariant(unit[0]), StringComparison.Ordinal) + 1;
        return (power, power == 0 ? unit : unit[1..]) switch
        {
            (_, "" or "b") => Math.Pow(1_000, power),
            ( > 0, "ib") => Math.Pow(1_024, power),
            _ => null,
        };
    }
}
