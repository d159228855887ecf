using System.Globalization;
using System.Text;

namespace Seine.Urls;

/// <summary>
/// Domain to ASCII as the URL Standard asks (UTS 46 with no hyphen or length checks), on top of ICU's mapping.
/// Labels go to ICU one by one, because it refuses the empty and long ASCII ones that browsers allow.
/// </summary>
internal static class Idna
{
    private const string Prefix = "xn--";
    private static readonly IdnMapping Icu = new() { AllowUnassigned = false, UseStd3AsciiRules = false };

    /// <summary>The domain in lower-case ASCII, or null if it is invalid.</summary>
    public static string? ToAscii(string domain)
    {
        if (Ascii.IsValid(domain))
        {
            return domain.ToLowerInvariant();
        }

        try
        {
            var labels = Modernize(domain).Split('.', '\u3002', '\uFF0E', '\uFF61');
            return labels.Any(MixesDirections) ? null : string.Join('.', labels.Select(EncodeLabel));
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static string EncodeLabel(string label)
    {
        if (Ascii.IsValid(label))
        {
            if (label.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
            {
                _ = Icu.GetUnicode(label);
            }

            return label.ToLowerInvariant();
        }

        // ICU refuses a hyphen at either end. Punycode copies ASCII in order, so another character can hold its place.
        var (leading, trailing) = (label[0] == '-', label[^1] == '-');
        var masked = (leading ? "_" : "") + label[(leading ? 1 : 0)..^(trailing ? 1 : 0)] + (trailing ? "_" : "");
        var encoded = Icu.GetAscii(masked).ToLowerInvariant();
        var characters = encoded.ToCharArray();
        if (leading)
        {
            characters[encoded.IndexOf('_')] = '-';
        }

        if (trailing)
        {
            characters[encoded.LastIndexOf('_')] = '-';
        }

        return new string(characters);
    }

    /// <summary>Applies what Unicode 15.1 and 16 changed in the mapping, so that an older ICU gives the same hosts.</summary>
    private static string Modernize(string domain)
    {
        var mapped = new StringBuilder(domain.Length);
        foreach (var rune in domain.EnumerateRunes())
        {
            mapped.Append(rune.Value switch
            {
                0xAD or 0x115F or 0x1160 or 0x17B4 or 0x17B5 or 0x180E or 0x3164 or 0xFFA0 => "",
                (>= 0x2061 and <= 0x2063) or (>= 0x206A and <= 0x206F) or (>= 0x1D173 and <= 0x1D17A) => "",
                0x4C0 or (>= 0x10A0 and <= 0x10C5) or 0x1E9E or 0x2132 or 0x2183 => Rune.ToLowerInvariant(rune).ToString(),
                _ => rune.ToString(),
            });
        }

        return mapped.ToString().Normalize();
    }

    /// <summary>The core of RFC 5893, which .NET does not ask ICU to check: a right-to-left label has no other letters.</summary>
    private static bool MixesDirections(string label) =>
        label.EnumerateRunes().Where(HasDirection).Select(IsRightToLeft).Distinct().Count() > 1;

    private static bool HasDirection(Rune rune) => Rune.IsLetter(rune) || (IsRightToLeft(rune) && Rune.IsPunctuation(rune));

    private static bool IsRightToLeft(Rune rune) => rune.Value
        is (>= 0x590 and <= 0x8FF) or (>= 0xFB1D and <= 0xFEFF) or (>= 0x10800 and <= 0x10FFF) or (>= 0x1E800 and <= 0x1EFFF);
}
