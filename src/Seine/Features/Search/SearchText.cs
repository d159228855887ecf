using System.IO.Hashing;
using System.Text;
using Seine.Similarity.Text;

namespace Seine.Search;

/// <summary>Prepares text for FTS5, whose tokenizer would take a whole Chinese or Japanese sentence for one word.</summary>
internal static class SearchText
{
    public const string Tokenizer = """tokenize = "porter unicode61 remove_diacritics 2 categories 'L* N* M*'" """;

    /// <summary>Stands between characters that are each a word. Two of them in a query are then found as a phrase.</summary>
    public const string Gap = "\u2063";

    public static string Prepare(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var spaced = new StringBuilder(text.Length);
        foreach (var rune in Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\uFFFE', ' ')
            .Normalize(NormalizationForm.FormKC).EnumerateRunes())
        {
            var gap = Folding.IsWrittenWithoutSpaces(rune.Value) ? Gap : "";
            spaced.Append(gap).Append(rune.ToString()).Append(gap);
        }

        return spaced.ToString();
    }

    /// <summary>A host as one word, so that the index itself can filter by it.</summary>
    public static string HostWord(string host) => $"h{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(host))}";
}
