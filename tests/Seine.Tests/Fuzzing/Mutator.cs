using System.Text;

namespace Seine.Tests.Fuzzing;

/// <summary>Makes a target's cases. A case depends on its number alone, so a fault is reproduced from that.</summary>
internal static class Mutator
{
    private const int MaxLength = 256 << 10;

    private static readonly string[] Numbers =
    [
        "0", "-1", "255", "256", "65535", "65536", "1114112", "2147483647", "2147483648", "4294967296", "7fffffff",
        "9223372036854775807", "9223372036854775808", "ffffffffffffffff", "1e308", "1e999", "NaN", "0.0000001", "0001", "9999",
    ];

    private static readonly string[] Characters =
    [
        "\0", "\r", "\n", "\r\n", "\t", " ", "\"", "'", "\\", "%", "é", "İ",
        "\u00AD", "\u200D", "\u2028", "\uFEFF", "\uFDFA", "𝔘",
    ];

    public static byte[] Case(FuzzTarget target, int number)
    {
        var random = new Random(number);
        var bytes = Mutate(Pick(target.Samples, random), target, random);
        if (target.Envelopes.Length == 0 || random.Next(2) == 0)
        {
            return bytes;
        }

        bytes = Pick(target.Envelopes, random)(bytes);
        return random.Next(3) == 0 ? Mutate(bytes, target, random) : bytes;
    }

    private static byte[] Mutate(byte[] bytes, FuzzTarget target, Random random)
    {
        for (var edits = 1 << random.Next(5); edits > 0; edits--)
        {
            var at = random.Next(bytes.Length + 1);
            var (dropped, added) = Edit(bytes, ref at, target, random);
            bytes = [.. bytes.AsSpan(0, at), .. added, .. bytes.AsSpan(Math.Min(at + dropped, bytes.Length))];
            bytes = bytes.Length > MaxLength ? bytes[..MaxLength] : bytes;
        }

        return bytes;
    }

    private static (int Dropped, byte[] Added) Edit(byte[] bytes, ref int at, FuzzTarget target, Random random)
    {
        switch (random.Next(200))
        {
            case < 25:
                return (1, [(byte)random.Next(256)]);
            case < 55:
                return (random.Next(1, 2 << random.Next(6)), []);
            case < 60:
                return (bytes.Length, []);
            case < 100:
                return (0, Stretch(Pick(target.Samples, random), random));
            case < 125 when bytes.AsSpan(at).IndexOfAnyInRange((byte)'0', (byte)'9') is >= 0 and var digit:
                at += digit;
                var digits = bytes.AsSpan(at).IndexOfAnyExceptInRange((byte)'0', (byte)'9');
                return (digits < 0 ? bytes.Length : digits, Encoding.UTF8.GetBytes(Pick(Numbers, random)));
            case < 196:
                return (random.Next(2), Token(target, random));
            default:
                // Long runs find deep recursion, overrun buffers and quadratic work.
                var unit = random.Next(2) == 0 ? Token(target, random) : Stretch(bytes, random);
                var times = Math.Min(2 << random.Next(16), MaxLength / (unit.Length + 1));
                return (0, [.. Enumerable.Repeat(unit, times).SelectMany(part => part)]);
        }
    }

    private static byte[] Token(FuzzTarget target, Random random) =>
        Encoding.UTF8.GetBytes(Pick(target.Tokens.Length > 0 && random.Next(3) > 0 ? target.Tokens : Characters, random));

    private static byte[] Stretch(byte[] bytes, Random random)
    {
        var start = random.Next(bytes.Length + 1);
        return bytes[start..Math.Min(start + random.Next(1, 2 << random.Next(7)), bytes.Length)];
    }

    private static T Pick<T>(T[] choices, Random random) => choices[random.Next(choices.Length)];
}
