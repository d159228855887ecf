using System.Globalization;
using System.Text;
using CsCheck;
using Seine.Similarity.Text;

namespace Seine.Similarity.Tests.Text;

public sealed class WordsTests
{
    /// <summary>Mostly ASCII, with what normalisation trips on: marks, jamo, half-width kana, lone surrogates.</summary>
    internal static readonly Gen<string> AnyText = Gen.Frequency(
        (30, Gen.Char['\0', '\x7F']), (30, Gen.Char["etaoinETA01 "]), (4, Gen.Char['\u00A0', '\u024F']),
        (1, Gen.Char["\u0301\u0338\u1100\u1161\u11A8\uAC00\uFF76\uFF9E\u314F\uFFFE\uD835\uDC00\uFB01Σςİ中…"]),
        (1, Gen.Char[char.MinValue, char.MaxValue])).Array[0, 200].Select(units => new string(units));

    [Theory]
    [InlineData("The QUICK brown_fox, 3.14!", "the quick brown fox 3 14")]
    [InlineData("ﬁne Ｗｉｄｅ x² Cafe\u0301 CAFÉ", "fine wide x2 café café")]
    [InlineData("我爱Python3。カナ", "我 爱 python3 カ ナ")]
    [InlineData("ไทย 한국어 हिन्दी", "ไ ท ย 한국어 हिन्दी")]
    [InlineData("ΟΔΟΣ οδος", "οδοσ οδοσ")]
    [InlineData("❤️ ... ☺️", "")]
    public void A_word_is_a_folded_run_of_letters_marks_and_digits(string text, string expected) =>
        Assert.Equal(expected, string.Join(' ', Words.Split(text)));

    [Fact]
    public void The_fast_paths_split_any_text_as_the_definition_does() =>
        AnyText.Sample(text => Assert.Equal(SplitPlainly(text), Words.Split(text)), iter: 5_000, threads: 1);

    [Fact]
    public void A_long_text_is_split_alike_wherever_its_stretches_end() => AnyText.Array[200].Sample(parts =>
    {
        var text = string.Concat(parts) + new string('\uFDFA', 2_000);
        Assert.Equal(SplitPlainly(text), Words.Split(text));
    }, iter: 100, threads: 1);

    [Fact]
    public void A_long_text_of_single_letters_keeps_them_all() =>
        Assert.Equal(Enumerable.Repeat("a", 200_000), Words.Split(string.Join(' ', Enumerable.Repeat('A', 200_000))));

    [Fact]
    public void Every_character_is_folded_as_the_definition_says_after_letters_that_it_might_join()
    {
        for (var unit = 0x80; unit <= char.MaxValue; unit++)
        {
            var text = $"e{(char)unit} \u1100{(char)unit} 가{(char)unit} カ{(char)unit}";
            Assert.True(SplitPlainly(text).SequenceEqual(Words.Split(text)), $"U+{unit:X4}");
        }
    }

    [Fact]
    public void A_words_hash_depends_on_the_word_alone() => Gen.String[Gen.Char["aaaaaaaaabZé9 "], 0, 300].Sample(text =>
    {
        using var words = new Words(text);
        Assert.Equal(SplitPlainly(text).Select(word => Words.Hash(Encoding.UTF8.GetBytes(word))), words.Hashes.ToArray());
    }, iter: 1_000, threads: 1);

    [Fact]
    public void Changing_any_letter_of_a_word_flips_each_bit_of_its_hash_half_the_time()
    {
        var random = new Random(1);
        foreach (var (length, at) in new[] { (4, 0), (4, 3), (8, 7), (12, 8), (16, 15) })
        {
            var flips = Enumerable.Range(0, 2_000).Select(_ =>
            {
                var word = random.GetItems("bdfhjlnprtvx"u8, length);
                var before = Words.Hash(word);
                word[at]++;
                return before ^ Words.Hash(word);
            }).ToList();
            Assert.All(Enumerable.Range(0, 64), bit => Assert.InRange(flips.Count(flip => (flip >> bit & 1) == 1), 850, 1_150));
        }
    }

    private static string[] SplitPlainly(string text)
    {
        var valid = string.Concat(text.EnumerateRunes()).Replace('\uFFFE', ' ');
        var spaced = valid.Normalize(NormalizationForm.FormKC).EnumerateRunes().Select(rune => rune.Value switch
        {
            _ when Rune.GetUnicodeCategory(rune) > UnicodeCategory.OtherNumber => " ",
            (>= 0xFE00 and <= 0xFE0F) or (>= 0xE0100 and <= 0xE01EF) => " ",
            _ when Folding.IsWrittenWithoutSpaces(rune.Value) => $" {rune} ",
            _ => rune.ToString().ToLowerInvariant().Replace('ς', 'σ').Replace('İ', 'i'),
        });
        return string.Concat(spaced).Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
