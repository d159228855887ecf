namespace Seine.Warc;

/// <summary>A WARC file cannot be read at some place.</summary>
internal sealed class WarcDamageException(long offset, string reason)
    : SeineException($"Damaged WARC at byte {offset}: {reason}.")
{
    /// <summary>Where the damaged record, or its gzip member, starts.</summary>
    public long Offset { get; } = offset;
}
