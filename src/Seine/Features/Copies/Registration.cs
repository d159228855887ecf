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
public sealed record Registration
{
    internal Registration(string id, string collection, string? owner, DateTimeOffset registeredAt, DateTimeOffset? expiresAt) =>
        (Id, Collection, Owner, RegisteredAt, ExpiresAt) = (id, collection, owner, registeredAt, expiresAt);

    /// <summary>The id that it was registered under.</summary>
    public string Id { get; }

    /// <summary>The collection that holds it.</summary>
    public string Collection { get; }

    /// <summary>Who is told of copies, if anyone.</summary>
    public string? Owner { get; }

    /// <summary>When it was registered.</summary>
    public DateTimeOffset RegisteredAt { get; }

    /// <summary>When it will be forgotten, if ever.</summary>
    public DateTimeOffset? ExpiresAt { get; }
}

/// <summary>A registered document that a text has copied from.</summary>
public sealed record CopyMatch
{
    internal CopyMatch(Registration source, string sourceText, CopyEvidence evidence) =>
        (Source, SourceText, Evidence) = (source, sourceText, evidence);

    /// <summary>The registered document.</summary>
    public Registration Source { get; }

    /// <summary>Its text, into which the passages' source offsets point.</summary>
    public string SourceText { get; }

    /// <summary>What was copied, and how much.</summary>
    public CopyEvidence Evidence { get; }
}
