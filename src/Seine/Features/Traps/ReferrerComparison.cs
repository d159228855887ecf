using Seine.Frontier;

namespace Seine.Traps;

/// <summary>How a URL differs from the page that links to it.</summary>
internal static class ReferrerComparison
{
    private const string Separators = "/?&;=";
    private const int ShortestToken = 8;

    /// <summary>Only a URL with something variable in it can be one of an endless family.</summary>
    public static bool MayBeEndless(this Candidate candidate) => candidate is { Depth: > 0, Role: UrlRole.Page }
        && (candidate.Url.PathAndQuerySpan.ContainsAnyInRange('0', '9') || !candidate.Url.QuerySpan.IsEmpty
            || candidate.ChangesHost() || candidate.Descends() || !candidate.SwappedWord().IsEmpty);

    /// <summary>Whether the URL lies in a folder below its referrer's, which is not the root.</summary>
    public static bool Descends(this Candidate candidate)
    {
        var referrer = candidate.Referrer.AsSpan();
        var folder = referrer[..(referrer.LastIndexOf('/') + 1)];
        var url = candidate.Url;
        return folder.Length > url.Origin.Length + 1 && url.QuerySpan.IsEmpty && url.Href.AsSpan().StartsWith(folder)
            && url.Href.AsSpan(folder.Length).Contains('/');
    }

    public static bool ChangesHost(this Candidate candidate) => candidate.Referrer is { } referrer
        && !referrer.AsSpan(referrer.IndexOf('/') + 2).StartsWith(candidate.Url.Authority + "/");

    /// <summary>
    /// A word of the URL that takes the place of an unrelated one of its length in the referrer, or nothing. A token of letters
    /// cannot be told from a word by its looks, but all the tokens of a site are equally long.
    /// </summary>
    public static ReadOnlySpan<char> SwappedWord(this Candidate candidate)
    {
        var ours = candidate.Url.PathAndQuerySpan;
        var theirs = candidate.Referrer.AsSpan();
        foreach (var range in ours.SplitAny(Separators))
        {
            if (ours[range] is var word && IsWord(word) && !theirs.Contains(word, StringComparison.Ordinal))
            {
                foreach (var other in theirs.SplitAny(Separators))
                {
                    if (AreUnrelated(word, theirs[other]) && !ours.Contains(theirs[other], StringComparison.Ordinal))
                    {
                        return word;
                    }
                }
            }
        }

        return [];
    }

    private static bool IsWord(ReadOnlySpan<char> part) => part.Length >= ShortestToken && !part.ContainsAny("-_.:%");

    private static bool AreUnrelated(ReadOnlySpan<char> word, ReadOnlySpan<char> other)
    {
        if (word.Length != other.Length || !IsWord(other))
        {
            return false;
        }

        var same = 0;
        for (var i = 0; i < word.Length; i++)
        {
            same += word[i] == other[i] ? 1 : 0;
        }

        return same * 2 <= word.Length;
    }
}
