namespace Seine.Testing;

/// <summary>A scratch folder that is deleted with its contents.</summary>
public sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("seine-").FullName;

    /// <summary>The path of an entry in this folder, which need not exist.</summary>
    public string this[string name] => System.IO.Path.Combine(Path, name);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
