namespace Seine.Parsing;

/// <summary>What to take from a response, and those of its headers that bear on it.</summary>
internal sealed record ParseOptions
{
    public static ParseOptions Default { get; } = new();

    /// <summary>Also list images, styles, scripts and media.</summary>
    public bool Assets { get; init; }

    /// <summary>Fill in <see cref="Link.Anchor"/>.</summary>
    public bool Anchors { get; init; }

    /// <summary>The name by which a meta element or an X-Robots-Tag header can address this crawler.</summary>
    public string AgentToken { get; init; } = "Seine";

    /// <summary>The values of the X-Robots-Tag headers.</summary>
    public IReadOnlyList<string> RobotsHeaders { get; init; } = [];

    public string? RefreshHeader { get; init; }

    public string? LinkHeader { get; init; }

    public string? ContentLanguage { get; init; }

    public IReadOnlyList<FieldTemplate> Fields { get; init; } = [];
}
