using System.IO.Compression;

namespace Seine.Testing;

public static class GzipBomb
{
    /// <summary>A valid gzip file of about 10 MB, in a thousand members, that unpacks to 10 GB of spaces.</summary>
    public static byte[] OfTenGigabytes()
    {
        var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.SmallestSize))
        {
            var spaces = new byte[10_000_000];
            Array.Fill(spaces, (byte)' ');
            gzip.Write(spaces);
        }

        return [.. Enumerable.Repeat(member.ToArray(), 1000).SelectMany(bytes => bytes)];
    }
}
