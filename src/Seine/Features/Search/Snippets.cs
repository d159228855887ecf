using System.Text;
using Seine.Storage;

namespace Seine.Search;

/// <summary>Cuts snippets with a scratch FTS5 table, so that they mark the same words that the index matched.</summary>
internal sealed class Snippets
{
    private const char Open = '\u0001';
    private const char Close = '\u0002';
    private const int LongestRead = 200_000;
    private const int LengthWithoutMatch = 200;

    private readonly Database index;

    public Snippets(Database index)
    {
        this.index = index;
        index.Script($"PRAGMA temp_store = MEMORY; CREATE VIRTUAL TABLE temp.scratch USING fts5(text, {SearchText.Tokenizer})");
    }

    public (string Text, List<Range> Highlights) Cut(string text, SearchQuery query)
    {
        var prepared = SearchText.Prepare(text[..Math.Min(text.Length, LongestRead)])
            .ReplaceLineEndings(" ").Replace(Open, ' ').Replace(Close, ' ');
        index.Execute("INSERT OR REPLACE INTO scratch(rowid, text) VALUES (1, ?1)", prepared);
        var marked = index.First(
            "SELECT snippet(scratch, 0, char(1), char(2), '…', 32) FROM scratch WHERE scratch MATCH ?1",
            row => row.Text(0), SearchQuery.AnyOf(query.Terms)) ?? Opening(prepared);
        var (snippet, highlights) = (new StringBuilder(), new List<Range>());
        foreach (var (place, part) in marked.Replace(SearchText.Gap, "").Split(Open, Close).Index())
        {
            highlights.AddRange(place % 2 == 1 ? [snippet.Length..(snippet.Length + part.Length)] : []);
            snippet.Append(part);
        }

        return (snippet.ToString(), highlights);
    }

    private static string Opening(string text) => text.EnumerateRunes().Skip(LengthWithoutMatch).Any()
        ? string.Concat(text.EnumerateRunes().Take(LengthWithoutMatch)) + "…"
        : text;
}
