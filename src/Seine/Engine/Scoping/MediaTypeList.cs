namespace Seine.Scoping;

/// <summary>Media types, where <c>video/*</c> or <c>video</c> covers a whole family.</summary>
internal sealed class MediaTypeList(IEnumerable<string> types)
{
    private readonly HashSet<string> entries =
        [.. types.Select(type => type.Trim().TrimEnd('*').TrimEnd('/').ToLowerInvariant())];

    public bool IsEmpty => entries.Count == 0;

    public bool Covers(string? mediaType) =>
        mediaType is not null && (entries.Contains(mediaType) || entries.Contains(mediaType.Split('/')[0]));
}
