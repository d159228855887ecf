namespace Seine.Watching;

/// <summary>What a watch would see of its page now.</summary>
public sealed record WatchPreview
{
    internal WatchPreview(
        string url, string? title, string text, IReadOnlyList<string> entries, int relevance, string? problem) =>
        (Url, Title, Text, Entries, Relevance, Problem) = (url, title, text, entries, relevance, problem);

    /// <summary>The page, after any redirects.</summary>
    public string Url { get; }

    /// <summary>Its title, if it has one.</summary>
    public string? Title { get; }

    /// <summary>The main text, or what the selector picks with one element a line, less what is ignored.</summary>
    public string Text { get; }

    /// <summary>The entries' URLs, if the page is a feed.</summary>
    public IReadOnlyList<string> Entries { get; }

    /// <summary>What the page would score if it were new, or 0 if it would raise no alert.</summary>
    public int Relevance { get; }

    /// <summary>Why there is nothing to see, or null.</summary>
    public string? Problem { get; }
}
