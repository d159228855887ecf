namespace Seine.Technologies;

/// <summary>A product that the rules found, with the folder that it is installed in as far as its assets show.</summary>
internal sealed record DetectedProduct(
    Product Product, int Weight, string? Version, List<string> Evidence, string? Folder = null);

/// <summary>What one response gave away. The best attested product comes first.</summary>
/// <param name="Server">The product that the Server header starts with.</param>
internal sealed record Detection(List<DetectedProduct> Products, List<(string Name, string Kind)> Extensions, string? Server);

internal static class Versions
{
    /// <summary>Whether one version says all that another does: 7.98 covers 7, and any covers none.</summary>
    public static bool Covers(string? version, string? vaguer) =>
        vaguer is null || version == vaguer || version?.StartsWith(vaguer + ".", StringComparison.Ordinal) == true;
}
