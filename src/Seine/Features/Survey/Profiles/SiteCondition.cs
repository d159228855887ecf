using Seine.Storage;

namespace Seine.Profiles;

/// <summary>A filter as SQL. What the user typed is only ever an argument.</summary>
internal sealed class SiteCondition
{
    private readonly List<string> terms = [];
    private readonly List<SqlValue> arguments = [];

    public SiteCondition(SiteFilter filter)
    {
        Compare("rank >=", filter.MinRank);
        Compare("rank <=", filter.MaxRank);
        Compare("inlinks >=", filter.MinInlinks);
        Compare("inlinks <=", filter.MaxInlinks);
        Like(filter.Outcome, ("outcome", "", ""));
        Like(filter.Country, ("country", "", ""));
        Like(filter.Industry, ("industry", "", ""));
        Like(filter.Cms, ("cms", "", ""));
        Like(filter.Domain, ("domain", "", ""));
        Like(filter.Suffix?.Trim().TrimStart('.'), ("suffix", "", ""), ("suffix", "%.", ""));
        Like(filter.Server, ("server", "", ""), ("server_header", "", ""), ("server_header", "", "/%"),
            ("server_header", "", ".%"), ("server_header", "", " %"));
        Like(filter.Provider, ("provider", "%", "%"));
        Like(filter.Name, ("site", "%", "%"));
        foreach (var technology in filter.Technologies)
        {
            Like(technology, ("stack", "%\n", "\t%"));
        }

        foreach (var module in filter.Modules)
        {
            Like(module, ("module_names", "%\n", "\n%"));
        }

        if (filter.Technologies is [var first, ..] && !string.IsNullOrWhiteSpace(filter.Version))
        {
            Like($"{first.Trim()}\t{filter.Version.Trim()}", ("stack", "%\n", "\n%"), ("stack", "%\n", ".%"));
        }
        else
        {
            Like(filter.Version, ("cms_version", "", ""), ("cms_version", "", ".%"));
        }
    }

    public string Sql => terms.Count == 0 ? "true" : string.Join(" AND ", terms);

    public SqlValue[] Arguments => [.. arguments];

    private void Compare(string comparison, long? bound)
    {
        if (bound is not null)
        {
            terms.Add($"{comparison} ?");
            arguments.Add(bound);
        }
    }

    private void Like(string? text, params (string Column, string Before, string After)[] forms)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return;
        }

        // No stored value is this long, and SQLite refuses a pattern that is much longer.
        var plain = text.Trim()[..Math.Min(text.Trim().Length, 1000)]
            .Replace("\\", "\\\\").Replace("%", "\\%").Replace("_", "\\_");
        var escape = plain.Contains('\\') ? " ESCAPE '\\'" : "";
        terms.Add($"({string.Join(" OR ", forms.Select(form => $"{form.Column} LIKE ?{escape}"))})");
        arguments.AddRange(forms.Select(form => (SqlValue)(form.Before + plain + form.After)));
    }
}
