namespace Seine.Warc;

/// <summary>What a <see cref="WarcWriter"/> adds to a record's header.</summary>
public sealed class WarcHeaders
{
    /// <summary>The WARC-Date: when the capture began. By default, the time of writing.</summary>
    public DateTimeOffset? Date { get; init; }

    /// <summary>The WARC-Record-ID of another record of the same capture, such as a request's response.</summary>
    public string? ConcurrentTo { get; init; }

    /// <summary>Any other fields, such as <c>WARC-IP-Address</c>. One with an empty value is left out.</summary>
    public IEnumerable<KeyValuePair<string, string>> Fields { get; init; } = [];
}
