using System.Formats.Tar;
using System.IO.Compression;

namespace Seine.Testing;

/// <summary>The files of html5lib-tests.</summary>
public static class Html5libCases
{
    /// <summary>The bytes of each file directly under a folder of the archive.</summary>
    public static IEnumerable<byte[]> Files(string folder)
    {
        using var archive = File.OpenRead(TestData.PathOf("html/html5lib-tests.tar.gz"));
        using var tar = new TarReader(new GZipStream(archive, CompressionMode.Decompress));
        while (tar.GetNextEntry(copyData: true) is { } entry)
        {
            if (entry.DataStream is MemoryStream data && Path.GetFileName(Path.GetDirectoryName(entry.Name)) == folder)
            {
                yield return data.ToArray();
            }
        }
    }
}
