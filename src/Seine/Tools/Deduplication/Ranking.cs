using System.Globalization;
using System.Text.RegularExpressions;
using Seine.Inputs;

namespace Seine.Deduplication;

/// <summary>
/// Orders records by a <see cref="KeepRule"/>, best first. Whichever way a field is ranked, a number or a date beats other text,
/// and text beats a missing value, so that "n/a" never wins.
/// </summary>
internal sealed partial class Ranking(KeepRule rule) : IComparer<int>
{
    private readonly List<(double? Number, string? Text)> values = [];

    /// <summary>The first value that is ranked as text though it has digits, as 01/02/2024 and 1,234 are.</summary>
    public (string Id, string Value)? UnreadableValue { get; private set; }

    public void Add(InputRecord record)
    {
        var text = string.IsNullOrWhiteSpace(record.Rank) ? null : record.Rank.Trim();
        double? number = rule switch
        {
            KeepRule.Last => record.Index,
            KeepRule.Longest => record.WholeFile?.Length ?? record.Text.Length,
            _ => text is null ? null : ReadNumber(text),
        };
        UnreadableValue ??= number is null && text is not null && text.Any(char.IsAsciiDigit) ? (record.Id, text) : null;
        values.Add((number, number is null ? text : null));
    }

    public int Compare(int x, int y)
    {
        var (a, b) = (values[x], values[y]);
        var byKind = (a.Number is null, a.Text is null).CompareTo((b.Number is null, b.Text is null));
        var rising = a.Number?.CompareTo(b.Number ?? 0) ?? string.CompareOrdinal(a.Text, b.Text);
        return byKind != 0 ? byKind : rule == KeepRule.Min ? rising : -rising;
    }

    private static double? ReadNumber(string text)
    {
        var invariant = CultureInfo.InvariantCulture;
        var withPoint = DecimalComma().IsMatch(text) ? text.Replace(',', '.') : text;
        return double.TryParse(withPoint, NumberStyles.Float, invariant, out var number)
            ? double.IsNaN(number) ? null : number
            : ClearDate().IsMatch(text) && DateTimeOffset.TryParse(text, invariant, DateTimeStyles.AssumeUniversal, out var date)
            ? date.ToUnixTimeMilliseconds()
            : null;
    }

    // Before exactly three digits, a comma may as well part the thousands.
    [GeneratedRegex(@"^-?([0-9]+,([0-9]{1,2}|[0-9]{4,})|0,[0-9]{3})$")]
    private static partial Regex DecimalComma();

    // The year comes first or the month is spelt out, so day and month cannot be swapped.
    [GeneratedRegex("^[0-9]{4}[-/.]|[A-Za-z]{3}.*[0-9]{4}")]
    private static partial Regex ClearDate();
}
