using Seine.Catalog;
using Seine.Diffs;

namespace Seine.Freshness;

/// <summary>A page as one visit found it to be: its first version, or a change.</summary>
public sealed record PageVersion
{
    internal PageVersion(long id, string url) => (Id, Url) = (id, url);

    /// <summary>Names this version within its folder. Later ones have greater ids.</summary>
    public long Id { get; }

    /// <summary>The page's URL.</summary>
    public string Url { get; }

    /// <summary>When it was fetched.</summary>
    public DateTimeOffset At { get; internal init; }

    /// <summary>How it differs from the version before. The first version counts as new.</summary>
    public ChangeKind Change { get; internal init; }

    /// <summary>
    /// What an update touched: <c>title</c>, <c>text</c>, <c>body</c> for a file without text, and fields by name.
    /// </summary>
    public IReadOnlyList<string> Changed { get; internal init; } = [];

    /// <summary>The HTTP status.</summary>
    public int Status { get; internal init; }

    /// <summary>The document's title.</summary>
    public string? Title { get; internal init; }

    /// <summary>Where a page that has gone now redirects.</summary>
    public string? RedirectTo { get; internal init; }
}

/// <summary>How one version of a page differs from another.</summary>
public sealed record PageDiff
{
    internal PageDiff(
        PageVersion? from, PageVersion to, IReadOnlyList<DiffPart> text,
        IReadOnlyDictionary<string, IReadOnlyList<DiffPart>> fields) =>
        (From, To, Text, Fields) = (from, to, text, fields);

    /// <summary>Null where the page has no earlier version, so that all of it is added.</summary>
    public PageVersion? From { get; }

    /// <summary>The version that it became.</summary>
    public PageVersion To { get; }

    /// <summary>The whole main text of both.</summary>
    public IReadOnlyList<DiffPart> Text { get; }

    /// <summary>The title, and each field, that differs. A field has one value a line.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<DiffPart>> Fields { get; }
}

/// <summary>Which changes to list. By default, those that the last recrawl or run of the watches found.</summary>
public sealed record ChangeFilter
{
    /// <summary>Lists those from this time on instead. <see cref="DateTimeOffset.MinValue"/> gives all.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>Only changes of this kind.</summary>
    public ChangeKind? Kind { get; init; }

    /// <summary>Only those with a smaller <see cref="PageVersion.Id"/>. Give the last id of one screen to get the next.</summary>
    public long? Before { get; init; }
}
