using System.Text;
using Seine.Similarity.Text;

namespace Seine.Similarity.Tests.Text;

public sealed class ChunkingTests
{
    [Theory]
    [InlineData("One here. Two? \"Three!\" Four", "One here.|Two?|\"Three!\"|Four")]
    [InlineData("Dr. J. Smith paid 3.5 mln, e.g. for\nthis. Next.", "Dr. J. Smith paid 3.5 mln, e.g. for\nthis.|Next.")]
    [InlineData("Heading\r\n \r\n\"Body\"", "Heading|\"Body\"")]
    [InlineData("今天下雨。「明天呢？」不知道", "今天下雨。|「明天呢？」|不知道")]
    [InlineData(" \n\n ", "")]
    public void A_sentence_ends_at_its_mark_or_a_blank_line(string text, string expected) =>
        Assert.Equal(expected, string.Join('|', Sentences.Split(text).Select(range => text[range])));

    [Theory]
    [InlineData("a\nb\r\n\r\nc\n    d\ne", "a\nb|c|d\ne")]
    [InlineData("a\nb\n", "a|b")]
    public void Paragraphs_are_parted_by_blank_lines_or_indents_or_else_are_lines(string text, string expected) =>
        Assert.Equal(expected, string.Join('|', Paragraphs.Split(text).Select(range => text[range])));

    [Theory]
    [InlineData("caresses ponies caress cats ies", "caress poni caress cat i")]
    [InlineData("feed agreed plastered bled motoring sing", "feed agre plaster bled motor sing")]
    [InlineData("conflated troubled sized hopping falling hissing filing", "conflat troubl size hop fall hiss file")]
    [InlineData("happy sky relational conditional rational", "happi sky relat condit ration")]
    [InlineData("generalizations oscillators hopefulness electricity", "gener oscil hope electr")]
    [InlineData("adoption opinion replacement cement", "adopt opinion replac cement")]
    [InlineData("probate rate cease controlling roll", "probat rate ceas control roll")]
    [InlineData("is cafés mp3s", "is cafés mp3s")]
    public void Porters_rules_strip_suffixes(string words, string stems) => Assert.Equal(
        stems.Split(' '),
        words.Split(' ').Select(word => Encoding.UTF8.GetString(PorterStemmer.Stem(Encoding.UTF8.GetBytes(word)))));

    [Fact]
    public void Negations_are_no_stop_words()
    {
        using var words = new Words("The is NOT no safe");
        Assert.Equal([true, true, false, false, false], words.Hashes.ToArray().Select(StopWords.Contains));
    }
}
