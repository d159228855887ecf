namespace Seine.Testing;

/// <summary>The checkout that the running tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    private static string Find(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests are not running inside the repository.")
        : File.Exists(Path.Combine(folder.FullName, "Seine.slnx")) ? folder.FullName
        : Find(folder.Parent);
}
