using System.Text;
using System.Text.RegularExpressions;

namespace Seine.Inputs;

/// <summary>One JSON object a line.</summary>
internal static partial class JsonLinesSource
{
    /// <summary>
    /// A file with this many bad lines before any good one is the wrong file, or the text field is the wrong one.
    /// </summary>
    private const int Patience = 1000;

    private const string Advice = "JSON Lines has one object a line, and jq -c '.[]' makes it from an array.";

    public static IEnumerable<InputPiece> Read(InputScan scan)
    {
        using var text = scan.OpenText();
        if (SpreadArray().IsMatch(Encoding.UTF8.GetString(text.Sample)))
        {
            // Its last object might pass for a line, and so for the only record.
            throw scan.Refusal($"This is a JSON array. {Advice}");
        }

        var fields = new JsonFields(scan.Options.Fields);
        var held = new List<InputProblem>();
        var (started, sawId, sawRank) = (false, false, false);
        string[]? names = null;
        while (held.Count < Patience && text.ReadLine(out var line))
        {
            var number = text.Line - 1;

            // Files joined with cat keep each part's byte-order mark.
            line = line.Span.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
            if (!line.IsEmpty && !line.Span.ContainsAnyExcept(TextFile.Blank))
            {
                continue;
            }

            var fault = line.IsEmpty ? TextFile.TooLong : fields.Read(line.Span);
            names ??= fault is null ? JsonFields.NamesIn(line) : null;
            if (fault is null && fields[0] is { } body)
            {
                started = true;
                (sawId, sawRank) = (sawId || fields[1] is not null, sawRank || fields[2] is not null);
                Release(held, scan);
                yield return new(new(scan.IdOr(fields.Text(1), number), body) { Rank = fields.Text(2) }, line, number);
                continue;
            }

            held.Add(new(scan.File.Path, number, fault ?? $"This record has no text in '{scan.Options.TextField}'."));
            if (started)
            {
                Release(held, scan);
            }
        }

        text.ReportFindings(scan.File.Path, scan.OnProblem);
        if (held.Count > 0)
        {
            throw scan.Refusal(names is not null && !names.Contains(scan.Options.TextField)
                ? scan.DescribeMissing(0, names)
                : $"No line holds a record. Line {held[0].Line}: {held[0].Message} {Advice}");
        }

        foreach (var (field, seen) in new[] { (1, sawId), (2, sawRank) })
        {
            if (started && !seen && scan.Options.Expects(field))
            {
                scan.OnProblem(new(scan.File.Path, 0, scan.DescribeMissing(field, names!)) { IsWarning = true });
            }
        }
    }

    private static void Release(List<InputProblem> held, InputScan scan)
    {
        held.ForEach(scan.OnProblem);
        held.Clear();
    }

    [GeneratedRegex(@"^\s*\[ *(\{[^\r\n]*,)? *[\r\n]")]
    private static partial Regex SpreadArray();
}
