using Seine.Similarity.Copies;

namespace Seine.Copies;

/// <summary>Where documents are registered, for whom, and for how long.</summary>
public sealed record RegisterOptions
{
    /// <summary>The collection of documents that have no owner.</summary>
    public const string PublicCollection = "public";

    /// <summary>By default the owner's own, which bears the owner's name, or else <see cref="PublicCollection"/>.</summary>
    public string? Collection { get; init; }

    /// <summary>Whom to tell of a copy, such as an email address. By default nobody.</summary>
    public string? Owner { get; init; }

    /// <summary>The age at which the documents are forgotten. By default never.</summary>
    public TimeSpan? ExpireAfter { get; init; }
}

/// <summary>A registered document. Its id is unique within its collection.</summary>
public sealed record Registration(
    string Id, string Collection, string? Owner, DateTimeOffset RegisteredAt, DateTimeOffset? ExpiresAt);

/// <summary>A registered document that a text has copied from.</summary>
/// <param name="SourceText">Its text, into which the passages' source offsets point.</param>
public sealed record CopyMatch(Registration Source, string SourceText, CopyEvidence Evidence);
