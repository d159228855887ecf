using CsCheck;
using Seine.Similarity.Copies;

namespace Seine.Similarity.Tests.Copies;

public sealed class CopyDetectorTests
{
    private static readonly string Original = Gibberish.Of(1, 20);
    private static readonly string Passage = Gibberish.Of(2, 4);
    private static readonly string Notice = Gibberish.Of(3, 12);

    public static TheoryData<CopyMethod> Methods => [.. Enum.GetValues<CopyMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Subsets_and_supersets_are_exact_whatever_their_case(CopyMethod method)
    {
        var (options, whole) = (new CopyOptions { Method = method }, $"{Original} {Passage} {Notice}");

        Assert.Equal(CopyVerdict.Exact, CopyDetector.Compare(Passage.ToUpperInvariant(), whole, options)?.Verdict);
        Assert.Equal(
            [new(Original.Length + 1, Passage.Length, 0, Passage.Length)],
            CopyDetector.Compare(whole, Passage, options)?.Passages);
        Assert.Null(CopyDetector.Compare(Original, Notice, options));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Shuffling_each_sentence_or_changing_a_word_in_it_is_still_high(CopyMethod method)
    {
        var options = new CopyOptions { Method = method };

        Assert.Equal(
            CopyVerdict.High, CopyDetector.Compare(Gibberish.Edit(Original, new Random(1).Shuffle), Original, options)?.Verdict);
        Assert.Equal(
            CopyVerdict.High,
            CopyDetector.Compare(Gibberish.Edit(Original, words => words[3] = "new"), Original, options)?.Verdict);
    }

    [Fact]
    public void Offsets_count_code_points_of_the_text_as_given()
    {
        var evidence = CopyDetector.Compare($"😀😀 ﬁn.\r\n{Passage} {Original}", $"𝒜𝒜𝒜 end. {Passage} {Notice}");

        Assert.Equal(CopyVerdict.Some, evidence?.Verdict);
        Assert.Equal([new CopiedPassage(8, Passage.Length, 9, Passage.Length)], evidence?.Passages);
    }

    [Fact]
    public void Passages_that_were_moved_apart_are_reported_each_in_its_place()
    {
        var other = Gibberish.Of(4, 3);

        var evidence = CopyDetector.Compare($"{other} {Original} {Passage}", $"{Passage} {Notice} {other}");

        Assert.Equal(
            [
                new CopiedPassage(0, other.Length, Passage.Length + Notice.Length + 2, other.Length),
                new CopiedPassage(other.Length + Original.Length + 2, Passage.Length, 0, Passage.Length),
            ],
            evidence?.Passages);
    }

    [Theory]
    [InlineData("Der Hafen blieb wegen des Sturms drei Tage geschlossen, und die Fischer flickten ihre zerrissenen Netze.",
        "Am Morgen regnete es in der Stadt, und die Kinder blieben zu Hause.",
        "Die Bibliothek wird im nächsten Jahr für die Leser erweitert.")]
    [InlineData("Из-за сильного шторма порт оставался закрытым три дня, и рыбаки тем временем чинили свои порванные сети.",
        "Утром в городе шёл дождь, и дети остались дома.", "В следующем году библиотеку расширят для новых читателей.")]
    [InlineData("由于暴风雨十分猛烈，港口关闭了整整三天，渔民们只好留在岸上修补破损的渔网。",
        "早上城里下起了雨，孩子们都待在家里。", "图书馆明年将为新来的读者扩建阅览室。")]
    public void Other_languages_work(string copied, string mine, string theirs)
    {
        Assert.Equal(
            [new CopiedPassage(mine.Length + 1, copied.Length, 0, copied.Length)],
            CopyDetector.Compare($"{mine} {copied}", $"{copied} {theirs}")?.Passages);
        Assert.Null(CopyDetector.Compare(mine, $"{copied} {theirs}"));
    }

    [Fact]
    public void Invisible_characters_inside_words_hide_nothing() =>
        Assert.Equal(
            CopyVerdict.Exact,
            CopyDetector.Compare(Original.Replace("e", "e\u200B\u00AD", StringComparison.Ordinal), Original)?.Verdict);

    [Fact]
    public void What_many_unrelated_sources_share_is_no_copy_and_hides_none()
    {
        var sources = Enumerable.Range(10, 6).Select(seed => $"{Gibberish.Of(seed, 4)} {Notice}").ToList();

        Assert.Empty(CopyDetector.Compare($"{Passage} {Notice}", sources));
        Assert.Equal(6, CopyDetector.Compare($"{Passage} {Notice}", sources, new() { BoilerplateSources = 0 }).Count);
        var (source, evidence) = Assert.Single(CopyDetector.Compare($"{Notice} {Gibberish.Of(12, 3)}", sources));
        Assert.Equal(
            (2, CopyVerdict.High, Notice.Length + 1), (source, evidence.Verdict, Assert.Single(evidence.Passages).Offset));
    }

    [Fact]
    public void A_short_article_between_a_common_header_and_footer_is_no_copy()
    {
        var pages = Enumerable.Range(10, 7).Select(seed => $"{Original} {Gibberish.Of(seed, 1)} {Notice}").ToList();

        Assert.Empty(CopyDetector.Compare(pages[0], pages.Skip(1)));
    }

    [Fact]
    public void Versions_of_one_work_and_a_work_that_many_quote_are_not_boilerplate()
    {
        var versions = Enumerable.Range(10, 8).Select(seed => $"{Original} {Passage} {Gibberish.Of(seed, 1)}");
        var anthologies = Enumerable.Range(10, 8).Select(seed => $"{Gibberish.Of(seed, 9)} {Passage}");

        Assert.Equal(8, CopyDetector.Compare($"{Notice} {Passage}", versions).Count);
        Assert.Equal(8, Assert.Single(CopyDetector.Compare($"{Notice} {Passage}", anthologies.Append(Passage))).Source);
    }

    [Fact]
    public void Sentences_score_their_share_of_stems_over_the_shorter_text()
    {
        const string Source =
            "Farmers planted barley near rivers. Sailors mended broken nets quickly. Bakers sold warm bread daily.";
        const string Text = "The farmer is planting barley near a river. Sailors mended broken nets slowly. "
            + "Bakers sold warm cakes weekly. Nothing else happened.";

        Assert.Equal((1 + 0.8) / 3, CopyDetector.Compare(Text, Source, new() { Method = CopyMethod.Sentences })!.Overlap, 3);
    }

    [Fact]
    public void Scam_counts_only_words_of_close_frequency()
    {
        // Of apple 2:3, berry 1:2 and cherry 1:1, berry is not close, since 1/2 + 2/1 is not under 2.5.
        var evidence = CopyDetector.Compare(
            "apple berry melon melon apple cherry", "cherry apple apple apple berry berry", new() { Method = CopyMethod.Scam });

        Assert.Equal(((2 * 3) + 1) / (4.0 + 1 + 4 + 1), evidence!.Overlap, 3);
    }

    [Fact]
    public void A_text_of_one_repeated_sentence_is_no_trouble()
    {
        var text = string.Concat(Enumerable.Repeat("Spam, bacon and sausage. ", 20_000));

        Assert.Equal(CopyVerdict.Exact, CopyDetector.Compare(text + "Eggs.", text)?.Verdict);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Passages_of_any_texts_lie_within_them_and_in_order(CopyMethod method)
    {
        string[] pieces = [Passage, Passage[..90], Passage[40..], ". ", "\n\n", "😀", "港口关闭", " the "];
        var texts = Gen.OneOf(Gen.String[0, 6], Gen.Int[0, pieces.Length - 1].Select(at => pieces[at]))
            .Array[0, 12].Select(string.Concat);
        Gen.Select(texts, texts).Sample((text, source) =>
        {
            var end = 0;
            foreach (var passage in CopyDetector.Compare(text, source, new() { Method = method })?.Passages ?? [])
            {
                Assert.InRange(passage.Length, 1, text.EnumerateRunes().Count() - passage.Offset);
                Assert.InRange(passage.SourceLength, 1, source.EnumerateRunes().Count() - passage.SourceOffset);
                Assert.True(passage.Offset >= end);
                end = passage.Offset + passage.Length;
            }
        }, iter: 1000);
    }
}
