using System.IO.Compression;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Groups;

namespace Seine.Similarity.Shards;

/// <summary>What one shard of a job found. The results of all its shards join to the groups of the whole job.</summary>
public sealed class ShardResult
{
    private static readonly string Format = $"Seine shard 1.{Sketcher.Version}";

    internal ShardResult()
    {
    }

    /// <summary>Which shard this is, from 1.</summary>
    public int Number { get; internal init; }

    /// <summary>How many shards the job has.</summary>
    public int Shards { get; internal init; }

    /// <summary>The number of distinct texts that this shard indexed.</summary>
    public int Held { get; internal init; }

    /// <summary>The number of other shards' texts that were near enough in length to be looked up here.</summary>
    public int Visitors { get; internal init; }

    internal string Method { get; init; } = "";

    internal ulong InputDigest { get; init; }

    /// <summary>Each held text with each later copy of it.</summary>
    internal List<DuplicatePair> Copies { get; init; } = [];

    /// <summary>Each text that was looked up with each held text that it matches, unless it is popular.</summary>
    internal List<DuplicatePair> Matches { get; init; } = [];

    /// <summary>The texts with too many matches to list.</summary>
    internal List<int> Popular { get; init; } = [];

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    /// <exception cref="InvalidDataException">The stream holds something else, or is damaged.</exception>
    public static ShardResult Read(Stream stream)
    {
        using var reader = new BinaryReader(new BufferedStream(new GZipStream(stream, CompressionMode.Decompress, true)));
        try
        {
            var result = !reader.ReadChars(Format.Length).SequenceEqual(Format) ? null : new ShardResult
            {
                Method = reader.ReadString(),
                InputDigest = reader.ReadUInt64(),
                Number = reader.ReadInt32(),
                Shards = reader.ReadInt32(),
                Held = reader.ReadInt32(),
                Visitors = reader.ReadInt32(),
                Copies = ReadList(reader, ReadPair),
                Matches = ReadList(reader, ReadPair),
                Popular = ReadList(reader, reader => reader.ReadInt32()),
            };

            // Reading to the end is what makes gzip test its checksum.
            return result is not null && reader.BaseStream.ReadByte() < 0 ? result : throw new InvalidDataException();
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException or ArgumentException or FormatException)
        {
            throw new InvalidDataException("This is not the whole result of a shard run by this version of Seine.", e);
        }
    }

    /// <summary>Writes the result, to be carried to wherever the shards are joined.</summary>
    public void Write(Stream stream)
    {
        using var writer = new BinaryWriter(new BufferedStream(new GZipStream(stream, CompressionLevel.Fastest, true)));
        writer.Write(Format.AsSpan());
        writer.Write(Method);
        writer.Write(InputDigest);
        Array.ForEach([Number, Shards, Held, Visitors], writer.Write);
        foreach (var pairs in new[] { Copies, Matches })
        {
            writer.Write(pairs.Count);
            foreach (var pair in pairs)
            {
                writer.Write(pair.A);
                writer.Write(pair.B);
                writer.Write(pair.Similarity);
            }
        }

        writer.Write(Popular.Count);
        Popular.ForEach(writer.Write);
    }

    private static DuplicatePair ReadPair(BinaryReader reader) =>
        new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble());

    // The list grows as it is read, so that a damaged count claims no memory.
    private static List<T> ReadList<T>(BinaryReader reader, Func<BinaryReader, T> read)
    {
        var list = new List<T>();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            list.Add(read(reader));
        }

        return list;
    }
}
