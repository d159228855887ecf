using System.Numerics;
using System.Runtime.CompilerServices;

namespace Seine.Parsing.Html;

/// <summary>Finds a tag or attribute by a key that the tokenizer folds together while it reads the name.</summary>
internal sealed class NameTable
{
    public static readonly NameTable Tags = new(Enum.GetValues<Tag>().Where(tag => tag < Tag.Other).Select(tag => $"{tag}"));
    public static readonly NameTable Attributes = new(Enum.GetValues<AttributeName>().Select(Spell));

    private const int Bits = 10;

    private readonly ulong[] keys = new ulong[1 << Bits];
    private readonly byte[] values = new byte[1 << Bits];

    private NameTable(IEnumerable<string> names)
    {
        foreach (var (value, name) in names.Index().Skip(1))
        {
            var key = Key(name);
            var slot = Slot(key);
            while (keys[slot] != 0)
            {
                slot = (slot + 1) % keys.Length;
            }

            (keys[slot], values[slot]) = (key, (byte)value);
        }
    }

    /// <summary>Adds a lower-case byte to a key. Nine ASCII bytes fit without loss.</summary>
    public static ulong Fold(ulong key, byte next) => BitOperations.RotateLeft(key, 7) ^ next;

    public static ulong Key(string name) => name.Aggregate(0UL, (key, next) => Fold(key, (byte)char.ToLowerInvariant(next)));

    public static int Slot(ulong key) => (int)((key * 0x9E3779B97F4A7C15) >> (64 - Bits));

    /// <summary>The attribute's name in markup: <c>http-equiv</c>, <c>xml:lang</c>.</summary>
    public static string Spell(AttributeName attribute)
    {
        var name = attribute.ToString();
        var joint = name[0] == 'X' ? ":" : "-";
        return string.Concat(name.Select((c, i) => (i > 0 && char.IsUpper(c) ? joint : "") + char.ToLowerInvariant(c)));
    }

    /// <summary>The name's value in its enum, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte Find(ulong key)
    {
        var slot = Slot(key);
        while (keys[slot] != key && keys[slot] != 0)
        {
            slot = (slot + 1) & ((1 << Bits) - 1);
        }

        return values[slot];
    }
}
