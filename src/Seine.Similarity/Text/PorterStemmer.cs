using System.Text;

namespace Seine.Similarity.Text;

/// <summary>M. F. Porter, "An algorithm for suffix stripping" (1980). The steps bear the paper's numbers.</summary>
internal static class PorterStemmer
{
    private static readonly ILookup<byte, Rule> Step1A = Rules("sses>ss ies>i ss>ss s>");

    private static readonly ILookup<byte, Rule> Step2 = Rules(
        "ational>ate tional>tion enci>ence anci>ance izer>ize abli>able alli>al entli>ent eli>e ousli>ous ization>ize " +
        "ation>ate ator>ate alism>al iveness>ive fulness>ful ousness>ous aliti>al iviti>ive biliti>ble");

    private static readonly ILookup<byte, Rule> Step3 = Rules("icate>ic ative> alize>al iciti>ic ical>ic ful> ness>");

    private static readonly ILookup<byte, Rule> Step4 =
        Rules("al> ance> ence> er> ic> able> ible> ant> ement> ment> ent> ion> ou> ism> ate> iti> ous> ive> ize>");

    /// <summary>Stems a lower-case word in place. One that is not all of a to z, or is no English length, is left.</summary>
    public static Span<byte> Stem(Span<byte> word)
    {
        if (word.Length is <= 2 or > 64 || word.ContainsAnyExceptInRange((byte)'a', (byte)'z'))
        {
            return word;
        }

        var stem = Step1B(word, Apply(Step1A, word, word.Length, leastMeasure: 0).Length);
        if (stem[^1] == 'y' && HasVowel(stem[..^1]))
        {
            stem[^1] = (byte)'i';
        }

        stem = Apply(Step2, word, stem.Length, leastMeasure: 1);
        stem = Apply(Step3, word, stem.Length, leastMeasure: 1);
        if (!stem.EndsWith("ion"u8) || stem.EndsWith("sion"u8) || stem.EndsWith("tion"u8))
        {
            stem = Apply(Step4, word, stem.Length, leastMeasure: 2);
        }

        if (stem[^1] == 'e' && Measure(stem[..^1]) > (EndsShort(stem[..^1]) ? 1 : 0))
        {
            stem = stem[..^1];
        }

        return stem.EndsWith("ll"u8) && Measure(stem) > 1 ? stem[..^1] : stem;
    }

    private static Span<byte> Step1B(Span<byte> buffer, int length)
    {
        var word = buffer[..length];
        if (word.EndsWith("eed"u8))
        {
            return Measure(word[..^3]) > 0 ? word[..^1] : word;
        }

        var stem = word.EndsWith("ed"u8) ? word[..^2] : word.EndsWith("ing"u8) ? word[..^3] : [];
        if (!HasVowel(stem))
        {
            return word;
        }

        if (stem.EndsWith("at"u8) || stem.EndsWith("bl"u8) || stem.EndsWith("iz"u8) || (Measure(stem) == 1 && EndsShort(stem)))
        {
            word[stem.Length] = (byte)'e';
            return word[..(stem.Length + 1)];
        }

        var doubled = stem.Length > 1 && stem[^1] == stem[^2] && IsConsonant(stem, stem.Length - 1);
        return doubled && !"lsz"u8.Contains(stem[^1]) ? stem[..^1] : stem;
    }

    // Only the longest suffix that matches is tried.
    private static Span<byte> Apply(ILookup<byte, Rule> rules, Span<byte> buffer, int length, int leastMeasure)
    {
        var word = buffer[..length];
        foreach (var (suffix, replacement) in rules[word[^1]])
        {
            if (word.EndsWith(suffix))
            {
                var stem = word[..^suffix.Length];
                if (Measure(stem) < leastMeasure)
                {
                    break;
                }

                replacement.CopyTo(word[stem.Length..]);
                return word[..(stem.Length + replacement.Length)];
            }
        }

        return word;
    }

    // How many times a consonant follows a vowel.
    private static int Measure(ReadOnlySpan<byte> stem)
    {
        var measure = 0;
        for (var i = 1; i < stem.Length; i++)
        {
            measure += IsConsonant(stem, i) && !IsConsonant(stem, i - 1) ? 1 : 0;
        }

        return measure;
    }

    private static bool HasVowel(ReadOnlySpan<byte> stem) =>
        stem.ContainsAny("aeiou"u8) || (stem.Length > 1 && stem[1..].Contains((byte)'y'));

    private static bool EndsShort(ReadOnlySpan<byte> stem) =>
        stem.Length >= 3 && !"wxy"u8.Contains(stem[^1])
        && IsConsonant(stem, stem.Length - 1) && !IsConsonant(stem, stem.Length - 2) && IsConsonant(stem, stem.Length - 3);

    private static bool IsConsonant(ReadOnlySpan<byte> word, int at) => (char)word[at] switch
    {
        'a' or 'e' or 'i' or 'o' or 'u' => false,
        'y' => at == 0 || !IsConsonant(word, at - 1),
        _ => true,
    };

    private static ILookup<byte, Rule> Rules(string rules) => rules.Split(' ')
        .Select(rule => rule.Split('>'))
        .Select(sides => new Rule(Encoding.ASCII.GetBytes(sides[0]), Encoding.ASCII.GetBytes(sides[1])))
        .OrderByDescending(rule => rule.Suffix.Length)
        .ToLookup(rule => rule.Suffix[^1]);

    private sealed record Rule(byte[] Suffix, byte[] Replacement);
}
