namespace Seine.Focus;

/// <summary>
/// What a focused crawl looks for. Giving words, examples or a scorer makes the order <see cref="CrawlOrder.Topic"/>.
/// </summary>
public sealed record TopicOptions
{
    /// <summary>Words with optional weights, such as <c>guitar:3 jazz "double bass" tuning:-1</c>.</summary>
    public string? Words { get; init; }

    /// <summary>Files or folders of documents on the topic, in any format that <c>dedup</c> reads.</summary>
    public IReadOnlyList<string> Examples { get; init; } = [];

    /// <summary>Documents that are like the examples and are not wanted.</summary>
    public IReadOnlyList<string> CounterExamples { get; init; } = [];

    /// <summary>Judges pages and links in place of the words and examples. A folder cannot remember it.</summary>
    public ITopicScorer? Scorer { get; init; }

    /// <summary>Follows links from relevant pages and seeds alone. Off by default.</summary>
    public bool HardFocus { get; init; }

    /// <summary>How many off-topic pages in a row a branch may pass through. 3 by default, and at most 14.</summary>
    public int Energy { get; init; } = 3;

    /// <summary>Learns from the crawl which links lead to relevant pages. On by default.</summary>
    public bool Learn { get; init; } = true;

    internal bool IsGiven => Words is not null || Examples.Count > 0 || Scorer is not null;
}
