using System.Globalization;
using System.Text.RegularExpressions;

namespace Seine.Focus;

/// <summary>
/// Scores by weighted words and phrases. Each counts for less with every repeat and in a longer text, as in BM25, and the scale
/// is such that a short page is relevant once it names the heaviest word.
/// </summary>
internal sealed partial class WordScorer : ITopicScorer
{
    private const double Steepness = 1.6;
    private const double TermsPerRepeat = 300;

    private readonly List<(ulong[] Terms, double Weight)> phrases;

    /// <exception cref="InputException">The text holds no word to look for.</exception>
    public WordScorer(string words)
    {
        phrases =
        [
            .. Entry().Matches(words)
                .Select(match => (
                    Terms: Terms.Of(match.Groups["text"].Value).ToArray(),
                    Weight: match.Groups["weight"] is { Success: true } weight
                        ? double.Parse(weight.Value, CultureInfo.InvariantCulture)
                        : 1))
                .Where(phrase => phrase.Terms.Length > 0),
        ];
        var heaviest = phrases.Select(phrase => phrase.Weight).DefaultIfEmpty().Max();
        phrases = heaviest is > 0 and < double.PositiveInfinity
            ? phrases.ConvertAll(phrase => phrase with { Weight = phrase.Weight / heaviest })
            : throw new InputException(
                $"TopicOptions.Words '{words}' has no word to look for. Write words and weights, such as 'guitar:3 jazz'.");
    }

    public double ScorePage(string url, string title, string text) => Score($"{title}\n{text}");

    public double ScoreHint(string words) => Score(words);

    private double Score(string text)
    {
        var terms = Terms.Of(text).ToArray();
        var evidence = phrases.Sum(phrase =>
        {
            var count = terms.AsSpan().Count(phrase.Terms);
            return phrase.Weight * count / (count + 1 + terms.Length / TermsPerRepeat);
        });
        return 1 - Math.Exp(-Steepness * Math.Max(0, evidence));
    }

    [GeneratedRegex("""(?:["“](?<text>[^"”]*)["”]|(?<text>[^\s,:=^]+))(?:[:=^](?<weight>-?[0-9]+(?:\.[0-9]+)?))?""")]
    private static partial Regex Entry();
}
