using System.Runtime.InteropServices;
using Seine.Alerts;
using Seine.Diffs;
using Seine.Similarity.Text;

namespace Seine.Watching;

/// <summary>
/// One event on one page, read once for every watch that may care. Its words are indexed by their stems, so that scoring a
/// watch costs a look-up for each of its keywords.
/// </summary>
internal sealed class PageEvent
{
    private const int LongestSummary = 400;
    private const int LongestDiff = 4_000;

    private readonly string? before;
    private readonly string text;
    private readonly List<(string Text, ulong[] Stems, bool IsFresh)> sentences = [];
    private readonly Dictionary<ulong, List<(int Sentence, int Word)>> places = [];

    /// <param name="content">The page as it is, or as it last was if it has gone.</param>
    /// <param name="earlier">For an update, the page as it was.</param>
    /// <param name="withTitle">The title is part of what is watched.</param>
    public PageEvent(
        AlertKind kind, string url, DateTimeOffset at, FilteredContent content, FilteredContent? earlier = null,
        bool withTitle = true)
    {
        string Whole(FilteredContent side) =>
            withTitle && earlier is not null && earlier.Title != content.Title ? $"{side.Title}\n{side.Text}" : side.Text;

        (Kind, Url, At, Content, text, before) =
            (kind, url, at, content, Whole(content), earlier is null ? null : Whole(earlier));
        var diff = before is null ? [] : WordDiff.Of(before, text);
        Edit = kind == AlertKind.New ? 0
            : Watch.HashOf(
                [$"{kind}", .. diff.Where(part => part.Kind != DiffKind.Same).Select(part => $"{part.Kind}{part.Text.Trim()}")]);
        var length = 0;
        Diff = [.. diff.Abridged().TakeWhile(part => (length += Math.Min(part.Text.Length, LongestDiff / 4)) <= LongestDiff)
            .Select(part => part.Text.Length <= LongestDiff / 4
                ? part : part with { Text = WordDiff.Head(part.Text, LongestDiff / 4) + "…" })];
        var (old, next) = (Split(before ?? ""), Split(text));
        var (had, has) = (old.ToHashSet(), next.ToHashSet());
        sentences.AddRange(next.Select(sentence => (sentence, Array.Empty<ulong>(), !had.Contains(sentence))));
        Present = sentences.Count;
        sentences.AddRange(
            old.Where(sentence => !has.Contains(sentence)).Select(sentence => (sentence, Array.Empty<ulong>(), true)));
        sentences.AddRange(withTitle && content.Title is { } heading ? [(heading, [], earlier is null)] : []);
    }

    public AlertKind Kind { get; }

    public string Url { get; }

    public DateTimeOffset At { get; }

    public FilteredContent Content { get; }

    /// <summary>The whole page, by which its copies are recognised. What a selector picks is alike on too many pages.</summary>
    public FilteredContent WholePage { get => field ?? Content; init; }

    /// <summary>Equal where the same words went and came.</summary>
    public long Edit { get; }

    private IReadOnlyList<DiffPart> Diff { get; }

    /// <summary>How many of the sentences are in the page now. The rest were removed, but for the title.</summary>
    private int Present { get; }

    /// <summary>
    /// The alert for a watch, or null if the page is not relevant enough. The relevance is the share of the keywords' weight
    /// that is found. In an update, a keyword counts in full in a sentence that changed, and for half anywhere else.
    /// </summary>
    public Alert? AlertFor(Watch watch)
    {
        var hits = watch.Keywords.Select(keyword => (Keyword: keyword, Sentence: Find(keyword.Text)))
            .Where(hit => hit.Sentence >= 0)
            .OrderByDescending(hit => hit.Keyword.Weight).ToList();
        var found = hits.Sum(hit => hit.Keyword.Weight * (sentences[hit.Sentence].IsFresh ? 100.0 : 50.0));
        var relevance = watch.Keywords.Count == 0 ? 100 : (int)Math.Ceiling(found / watch.Keywords.Sum(word => word.Weight));
        return relevance == 0 || relevance < watch.Threshold ? null
            : new Alert(
                Alert.IdOf(watch.Owner, Url, $"{Edit}", $"{watch.FilterId}", $"{At.UtcTicks}"), watch.Owner, Kind, Url, At)
            {
                WatchId = watch.Id,
                Relevance = relevance,
                Urgency = watch.Urgency,
                Title = Alert.OneLine(Content.Title is [_, ..] title ? title : Url, 200),
                Summary = Alert.OneLine(hits.Count > 0 ? Around(hits) : Opening(), LongestSummary),
                Keywords = [.. hits.Select(hit => hit.Keyword.Text)],
                Diff = Diff,
            };
    }

    private static List<string> Split(string whole) =>
        [.. whole.Split('\n').SelectMany(line => Sentences.Split(line).Select(range => line[range]))];

    private static ulong[] StemsOf(string phrase)
    {
        using var words = new Words(phrase);
        var stems = new ulong[words.Count];
        for (var i = 0; i < stems.Length; i++)
        {
            stems[i] = Words.Hash(PorterStemmer.Stem(words[i]));
        }

        return stems;
    }

    /// <summary>The first sentence that holds a phrase, a changed one if there is any, or -1.</summary>
    private int Find(string phrase)
    {
        for (var i = places.Count == 0 ? 0 : sentences.Count; i < sentences.Count; i++)
        {
            sentences[i] = sentences[i] with { Stems = StemsOf(sentences[i].Text) };
            foreach (var (word, stem) in sentences[i].Stems.Index())
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(places, stem, out _) ??= []).Add((i, word));
            }
        }

        var stems = StemsOf(phrase);
        var found = (places.GetValueOrDefault(stems[0]) ?? [])
            .Where(place => sentences[place.Sentence].Stems.AsSpan(place.Word).StartsWith(stems)).Select(place => place.Sentence);
        return found.FirstOrDefault(sentence => sentences[sentence].IsFresh, found.FirstOrDefault(-1));
    }

    private string Opening() =>
        string.Join(' ', sentences.Take(Present).Where(sentence => sentence.IsFresh).Take(5).Select(sentence => sentence.Text));

    /// <summary>The sentences of the weightiest keywords. A long one is cut to the words beside its keyword.</summary>
    private string Around(List<(Keyword Keyword, int Sentence)> hits)
    {
        var best = hits.DistinctBy(hit => hit.Sentence).Take(3).OrderBy(hit => hit.Sentence).ToList();
        var room = (LongestSummary / best.Count) - 5;
        return string.Join(" … ", best.Select(hit =>
        {
            var (sentence, stems, _) = sentences[hit.Sentence];
            var at = sentence.IndexOf(hit.Keyword.Text, StringComparison.OrdinalIgnoreCase) is >= 0 and var exact ? exact
                : (int)((long)sentence.Length * stems.AsSpan().IndexOf(StemsOf(hit.Keyword.Text)) / stems.Length);
            return WordDiff.Head(
                sentence.Length <= room ? sentence : WordDiff.Tail(sentence[..at], room / 2) + sentence[at..], room);
        }));
    }
}
