using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Seine.Traps;

internal static class Trap
{
    /// <summary>How many pages, families or hosts each detector remembers. What it forgets, it soon learns again.</summary>
    public const int Memory = 50_000;

    /// <summary>How many suspect pages a family may have, and how many more for each new thing that it brings.</summary>
    public const int Patience = 150, PatienceEarned = 5;

    public static Reason Because(string code, string description) =>
        new(code, $"it is part of {description}; see --ignore-traps");

    public static ulong Hash(ReadOnlySpan<char> text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text));

    /// <summary>Looks generated rather than written: a long run of digits, or of letters mixed with digits.</summary>
    public static bool IsToken(ReadOnlySpan<char> word)
    {
        int digits = 0, switches = 0;
        for (var i = 0; word.Length >= 8 && i < word.Length; i++)
        {
            digits += char.IsAsciiDigit(word[i]) ? 1 : 0;
            switches += i > 0 && char.IsAsciiDigit(word[i]) != char.IsAsciiDigit(word[i - 1]) ? 1 : 0;
        }

        return digits > 8 || switches >= 3
            || (word.Length >= 12 && digits > 0 && !word.ContainsAnyExcept("0123456789abcdefABCDEF"));
    }
}
