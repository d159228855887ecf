using System.Text.RegularExpressions;

namespace Seine.Catalog;

/// <summary>Which pages to read. By default, every URL that answered.</summary>
public sealed partial record PageFilter
{
    /// <summary>Only pages that are a <see cref="Page.IsSuccess">success</see> and repeat no other.</summary>
    public bool Unique { get; init; }

    /// <summary>
    /// Only these outcomes: a status (<c>404</c>), a class (<c>4xx</c>), a range (<c>400-499</c>), <c>failed</c> for the URLs
    /// that never answered, or <c>all</c>.
    /// </summary>
    public IReadOnlyList<string> Statuses { get; init; } = [];

    internal bool SuccessOnly { get; init; }

    /// <summary>A condition on the tables of <see cref="PageRows"/>. Nothing but digits gets into it from the user.</summary>
    internal string ToSql()
    {
        var wanted = Statuses.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Select(Condition)
            .DefaultIfEmpty("v.status IS NOT NULL");
        return $"({string.Join(" OR ", wanted)})"
            + (Unique || SuccessOnly ? $" AND {Problems.SqlIsSuccess}" : "");
    }

    private static string Condition(string status) => status.ToLowerInvariant() switch
    {
        "all" => "1",
        "failed" => "v.status IS NULL",
        [>= '1' and <= '9' and var digit, 'x', 'x'] => $"v.status / 100 = {digit}",
        var range when StatusRange().IsMatch(range) => $"v.status BETWEEN {range[..3]} AND {range[^3..]}",
        _ => throw new InputException($"'{status}' is not a status. Write one such as 200, 4xx, 500-599, failed or all."),
    };

    [GeneratedRegex(@"^[0-9]{3}(-[0-9]{3})?\z")]
    private static partial Regex StatusRange();
}
