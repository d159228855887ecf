namespace Seine.Catalog;

/// <summary>What a visit found to be different about a page.</summary>
public enum ChangeKind
{
    /// <summary>It was not there before, or is back after it had gone.</summary>
    New = 0,

    /// <summary>Its main text, its title or a field differs.</summary>
    Updated = 1,

    /// <summary>It now answers with an error such as 404, or redirects elsewhere.</summary>
    Gone = 2,
}
