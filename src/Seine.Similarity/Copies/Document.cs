using System.Runtime.InteropServices;
using System.Text;
using Seine.Similarity.Text;

namespace Seine.Similarity.Copies;

/// <summary>A word that carries meaning.</summary>
/// <param name="Stem">The hash of its stem.</param>
/// <param name="Word">Its place among all the words.</param>
/// <param name="Weight">How unlikely another text is to have it by chance, up to 1.</param>
/// <param name="IsRun">It is a few characters of a script without spaces, and overlaps its neighbors.</param>
internal readonly record struct Term(ulong Stem, int Word, float Weight, bool IsRun = false);

/// <summary>A text, read for comparing. A registry stores hashes of its terms, so a change here needs a new format.</summary>
internal sealed class Document
{
    private const int LongestWord = 128;
    private const int LeastHeldWords = 20;

    // A term that makes up one part in this many of its text counts half. That stands in for other languages' stop words.
    private const float Commonness = 50;

    private readonly List<Range> spans;

    public Document(string text)
    {
        (Text, spans) = (text, WordSpans.Find(text));
        WordHashes = new ulong[spans.Count];
        var terms = new List<Term>(spans.Count);
        Span<byte> buffer = stackalloc byte[LongestWord];
        for (int word = 0, run = 0; word < spans.Count; word++)
        {
            var folded = WordSpans.Fold(text.AsSpan(spans[word]), buffer);
            WordHashes[word] = Words.Hash(folded);
            Rune.DecodeFromUtf8(folded, out var first, out _);
            run = Folding.IsWrittenWithoutSpaces(first.Value) ? run + 1 : 0;
            if (run > 0)
            {
                var (width, share) = RunOf(first);
                if (run >= width)
                {
                    terms.Add(new Term(HashOfRun(WordHashes.AsSpan(word + 1 - width, width)), word, share, IsRun: true));
                }
            }
            else if (WeightOf(folded, first) is > 0 and var weight && !StopWords.Contains(WordHashes[word]))
            {
                terms.Add(new Term(Words.Hash(PorterStemmer.Stem(folded)), word, weight));
            }
        }

        Terms = Discounted(terms);
        Weight = Terms.Sum(term => term.Weight);
    }

    public string Text { get; }

    /// <summary>Every word, folded but not stemmed.</summary>
    public ulong[] WordHashes { get; }

    public Term[] Terms { get; }

    public float Weight { get; }

    /// <summary>The sentences that have words. Shuffled ones may start in lower case, so the splitter sees none.</summary>
    public Sentence[] Sentences => field ??= [.. WithWords(Similarity.Text.Sentences.Split(Text.ToUpperInvariant()))];

    public CodePoints CodePoints => field ??= new CodePoints(Text);

    /// <summary>Whether the two have the same words, or one holds all of the other: a copy, however dull the words.</summary>
    public bool Repeats(Document other) =>
        (WordHashes.Length == other.WordHashes.Length || Math.Min(WordHashes.Length, other.WordHashes.Length) >= LeastHeldWords)
        && (IndexOf(other) >= 0 || other.IndexOf(this) >= 0);

    public Range SpanOf(int word) => spans[word];

    public Extent WordsOf(Extent terms) => new(Terms[terms.Start].Word, Terms[terms.End - 1].Word + 1);

    public Sentence SentenceOf(int word) => Sentences[SentenceNumberOf(word)];

    public int SentenceNumberOf(int word) => Sentences.AsSpan().BinarySearch(new Holding(word));

    /// <summary>Where all the words of another text stand in this one, in order and unbroken, or -1.</summary>
    public int IndexOf(Document part) => part.WordHashes.Length is var count && count > 0 && count <= WordHashes.Length
        ? Shingles.Replace([.. WordHashes], count).IndexOf(HashOfRun(part.WordHashes))
        : -1;

    public static ulong HashOfRun(ReadOnlySpan<ulong> words) =>
        words.IsEmpty ? 0 : Shingles.Replace(words.ToArray(), words.Length)[0];

    // One character says too little, so a term is a run of them: four of Thai and its kin, or two of kana or Han.
    // Runs overlap, and kana spell out endings and loan words, so each run weighs only part of a word.
    private static (int Width, float Weight) RunOf(Rune last) => last.Value switch
    {
        < 0x2E80 => (4, 0.25f),
        >= 0x3040 and <= 0x30FF => (2, 0.2f),
        _ => (2, 0.5f),
    };

    // In every language short words are the common ones. A Korean syllable is as long as two or three letters.
    private static float WeightOf(ReadOnlySpan<byte> word, Rune first) =>
        (first.Value is >= 0xAC00 and <= 0xD7A3 ? word.Length : word.Length / first.Utf8SequenceLength) switch
        {
            <= 2 => word.ContainsAnyInRange((byte)'0', (byte)'9') ? 0.3f : 0,
            3 => 0.5f,
            4 => 0.8f,
            _ => 1,
        };

    private static Term[] Discounted(List<Term> terms)
    {
        var counts = new Dictionary<ulong, int>(terms.Count);
        terms.ForEach(term => CollectionsMarshal.GetValueRefOrAddDefault(counts, term.Stem, out _)++);
        var each = Commonness / Math.Max(terms.Count, 2 * Commonness);
        return [.. terms.Select(term => term with { Weight = term.Weight / (1 + ((counts[term.Stem] - 1) * each)) })];
    }

    private IEnumerable<Sentence> WithWords(List<Range> ranges)
    {
        var word = 0;
        foreach (var range in ranges)
        {
            var first = word;
            while (word < spans.Count && spans[word].Start.Value < range.End.Value)
            {
                word++;
            }

            if (word > first)
            {
                yield return new Sentence(range, new Extent(first, word));
            }
        }
    }

    private readonly record struct Holding(int Word) : IComparable<Sentence>
    {
        public int CompareTo(Sentence other) => Word < other.Words.Start ? -1 : Word >= other.Words.End ? 1 : 0;
    }
}

internal readonly record struct Sentence(Range Span, Extent Words);
