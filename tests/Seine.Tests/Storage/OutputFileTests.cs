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
    public void A_symbolic_link_stays_and_its_file_is_replaced_only_by_a_whole_one()
    {
        Directory.CreateDirectory(folder["far/inner"]);
        File.WriteAllText(folder["far/a"], "old");
        Directory.CreateSymbolicLink(folder["near"], "far/inner");
        File.CreateSymbolicLink(folder["far/inner/link"], "../a");

        Assert.Throws<OperationCanceledException>(() => OutputFile.Write(folder["near/link"], WriteHalf));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder["far"]))));

        OutputFile.Write(folder["near/link"], file => file.Write("new"u8));
        Assert.Equal(("new", "../a"), (File.ReadAllText(folder["far/a"]), new FileInfo(folder["near/link"]).LinkTarget));
    }

    [Fact]
    public void A_link_to_nothing_gets_its_file_and_a_loop_is_bad_input()
    {
        File.CreateSymbolicLink(folder["link"], "a");
        File.CreateSymbolicLink(folder["loop"], "loop");

        OutputFile.Write(folder["link"], file => file.Write("new"u8));

        Assert.Equal("new", File.ReadAllText(folder["a"]));
        Assert.Contains("form a loop", Assert.Throws<InputException>(() => OutputFile.Write(folder["loop"], _ => { })).Message);
    }

    [Fact]
    public void An_empty_file_is_empty_again_after_a_failure()
    {
        File.WriteAllText(folder["a"], "");
        Assert.Throws<OperationCanceledException>(() => OutputFile.Write(folder["a"], WriteHalf));
        Assert.Empty(File.ReadAllBytes(folder["a"]));
    }

    [Fact]
    public void A_private_file_with_the_longest_name_is_replaced_and_stays_private()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no file modes.");
            return;
        }

        var path = folder[new string('n', 255)];
        File.WriteAllText(path, "old");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);

        OutputFile.Write(path, file => file.Write("new"u8));

        Assert.Equal("new", File.ReadAllText(path));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
    }

    [Fact]
    public void A_name_that_ends_with_gz_is_packed()
    {
        OutputFile.WritePacked(folder["a.GZ"], file => file.Write("net"u8));
        using var text = new StreamReader(new GZipStream(File.OpenRead(folder["a.GZ"]), CompressionMode.Decompress));
        Assert.Equal("net", text.ReadToEnd());
    }

    private static void WriteHalf(Stream file)
    {
        file.Write("half"u8);
        file.Flush();
        throw new OperationCanceledException();
    }
}
