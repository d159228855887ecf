namespace Seine.Warc;

/// <summary>A WARC file cannot be read at some place.</summary>
public sealed class WarcDamageException : SeineException
{
    internal WarcDamageException(long offset, string reason)
        : base($"Damaged WARC at byte {offset}: {reason}.") => Offset = offset;

    /// <summary>Where the damaged record, or its gzip member, starts.</summary>
    public long Offset { get; }
}
