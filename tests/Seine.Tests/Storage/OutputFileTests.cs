using System.IO.Compression;
using Seine.Storage;

namespace Seine.Tests.Storage;

public sealed class OutputFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_names_it_rather_than_the_draft()
    {
        File.WriteAllText(folder["a"], "old");
        var error = Assert.Throws<SeineException>(
            () => OutputFile.Write(folder["a"], file => throw new IOException($"Broken: '{((FileStream)file).Name}'")));

        Assert.Contains($"Broken: '{folder["a"]}'", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void A_path_where_no_file_can_be_made_is_bad_input()
    {
        File.WriteAllText(folder["a"], "a file, not a folder");
        Assert.All(
            ["", folder.Path, folder["a/b"], folder[new string('n', 300)]],
            path => Assert.DoesNotContain(".part", Assert.Throws<InputException>(() => Touch(path)).Message));

        static void Touch(string path) => OutputFile.Write(path, _ => { });
    }

    [Fact]
    public void A_name_that_ends_with_gz_is_packed()
    {
        OutputFile.WritePacked(folder["a.GZ"], file => file.Write("net"u8));
        using var text = new StreamReader(new GZipStream(File.OpenRead(folder["a.GZ"]), CompressionMode.Decompress));
        Assert.Equal("net", text.ReadToEnd());
    }
}
