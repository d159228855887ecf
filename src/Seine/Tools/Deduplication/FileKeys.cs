using System.Security.Cryptography;
using Seine.Inputs;

namespace Seine.Deduplication;

/// <summary>
/// Gives each whole file a short text that only files with the same bytes share: its size and, if another file has that size,
/// its SHA-256. Most files are never read.
/// </summary>
internal sealed class FileKeys(IEnumerable<InputFile> files, bool compareBytes, CancellationToken cancellation)
{
    private const int Block = 1 << 16;

    private readonly HashSet<long> sharedSizes =
        [.. files.CountBy(file => file.Length).Where(n => n.Value > 1).Select(n => n.Key)];
    private readonly Dictionary<string, InputFile> firsts = [];
    private readonly byte[] ours = new byte[Block];
    private readonly byte[] theirs = new byte[Block];

    public string KeyOf(InputFile file)
    {
        var key = $"\0file {file.Length} {(sharedSizes.Contains(file.Length) ? Digest(file) : "")}";
        return !compareBytes || firsts.TryAdd(key, file) || HaveSameBytes(file, firsts[key]) ? key : $"{key} {file.Path}";
    }

    private string Digest(InputFile file)
    {
        using var stream = file.Open();
        using var sha256 = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        while (Next(stream, ours) is { IsEmpty: false } block)
        {
            sha256.AppendData(block);
        }

        return Convert.ToHexString(sha256.GetCurrentHash());
    }

    private bool HaveSameBytes(InputFile a, InputFile b)
    {
        using Stream first = a.Open(), second = b.Open();
        while (Next(first, ours) is var block && block.SequenceEqual(Next(second, theirs)))
        {
            if (block.IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    private ReadOnlySpan<byte> Next(Stream stream, byte[] buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        return buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
    }
}
