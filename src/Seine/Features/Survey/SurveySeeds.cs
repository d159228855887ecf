using System.Text;
using System.Text.RegularExpressions;
using Seine.Inputs;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Survey;

/// <summary>
/// Streams the sites out of a list, a ranked list, a zone file or any text with URLs in it. Its first lines tell which.
/// </summary>
internal static partial class SurveySeeds
{
    private const int LinesSampled = 200;

    /// <summary>The front page of each site.</summary>
    /// <exception cref="InputException">The file cannot be opened or is not text.</exception>
    public static IEnumerable<ListedSeed> Read(string path, Action<InputProblem> onProblem)
    {
        using var file = TextFile.Open(path);
        using var text = new TextFile(file);
        var sample = Encoding.UTF8.GetString(text.Sample).Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
            .Take(LinesSampled).ToList();
        var isMarkup = Markup().IsMatch(sample.FirstOrDefault(line => !string.IsNullOrWhiteSpace(line)) ?? "");
        var seeds = ZoneFile.Resembles(sample) ? new ZoneFile(path, sample).Read(Lines(text, path, onProblem), onProblem)
            : text.IsBinary || (!isMarkup && IsList(text.Sample, path)) ? SeedFile.Read(text, path, onProblem)
            : Mentioned(Lines(text, path, onProblem), takesBareLines: !isMarkup);
        var recent = new RecentCache<string, bool>(50_000);
        foreach (var seed in seeds)
        {
            if (seed.Rank is not null || !recent.TryGet(seed.Url.Origin, out _))
            {
                recent.Set(seed.Url.Origin, true);
                yield return seed.Url.PathAndQuery == "/" ? seed : seed with { Url = WebUrl.Read("/", seed.Url).Url! };
            }
        }
    }

    /// <summary>It is one unless many of its rows hold URLs that a list's reader would not find.</summary>
    private static bool IsList(ReadOnlySpan<byte> sample, string path)
    {
        var layout = SeedLayout.Of(sample, path);
        var rows = CsvRow.Preview(sample, layout.Delimiter).Skip(layout.HeaderRow + 1)
            .Where(row => row is [var first, ..] && !SeedLayout.IsComment(first))
            .ToLookup(row => SeedLayout.SeedIn(row.ElementAtOrDefault(layout.Column), out _) is not null);
        var (listed, missed) = (rows[true].Count(), rows[false].Count(row => row.Any(cell => Origin().IsMatch(cell))));
        return listed > 0 && missed * 4 < listed;
    }

    private static IEnumerable<(long Number, string Text)> Lines(TextFile text, string path, Action<InputProblem> onProblem)
    {
        for (var number = text.Line; text.ReadLine(out var line); number = text.Line)
        {
            if (line.IsEmpty)
            {
                onProblem(new InputProblem(path, number, TextFile.TooLong));
            }

            yield return (number, Encoding.UTF8.GetString(line.Span));
        }

        text.ReportFindings(path, onProblem);
    }

    private static IEnumerable<ListedSeed> Mentioned(IEnumerable<(long Number, string Text)> lines, bool takesBareLines)
    {
        foreach (var (number, line) in lines)
        {
            var names = line.Contains(':')
                ? Origin().Matches(line).Where(url => !NamesAVocabulary(line, url))
                    .Select(url => $"{url.Groups[1]}://{url.Groups[2]}")
                : [];
            var isBare = takesBareLines && BareDomain().IsMatch(line);
            foreach (var seed in (isBare ? [line] : names).Select(name => SeedUrl.TryRead(name, out _)).OfType<SeedUrl>())
            {
                yield return new ListedSeed(seed.Url, seed.GuessedScheme, number, null);
            }
        }
    }

    private static bool NamesAVocabulary(string line, Match url) =>
        VocabularyBefore().IsMatch(line.AsSpan(Math.Max(0, url.Index - 60), Math.Min(url.Index, 60)));

    // JSON may escape the slashes. A full stop that ends a sentence is no part of the host.
    [GeneratedRegex(
        @"\b(https?):\\?/\\?/(?:[^\s/@""'<>]{1,100}@)?"
        + @"((?:[\w-]{1,63}(?:\.[\w-]{1,63}){0,20}|\[[0-9a-f:.]{2,45}\])(?::[0-9]{1,5})?)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Origin();

    [GeneratedRegex(@"(xmlns(:[\w.-]+)?=|schemaLocation=|//EN""\s+|<docs>|<generator[^>]*(>|=))[""']?$")]
    private static partial Regex VocabularyBefore();

    [GeneratedRegex(@"^\s*(<(?!https?://)|\{|\[\s*([{""]|$))")]
    private static partial Regex Markup();

    [GeneratedRegex(@"^\s*([\w-]{1,63}\.){1,20}\p{L}[\w-]{1,62}(:[0-9]{1,5})?\s*$")]
    private static partial Regex BareDomain();
}
