using System.Text;

namespace Seine.Technologies;

/// <summary>
/// Finds, in one pass over a text, the rules whose literals it holds. Each literal is filed under the one of its runs of four
/// bytes that the fewest others share, so a position costs a multiplication and a look at a table however many rules there are.
/// </summary>
internal sealed class Prefilter
{
    public const int ShortestLiteral = 4;

    private const int Bits = 15;
    private const uint LowerCase = 0x2020_2020;

    private readonly List<Rule> always = [];
    private readonly List<Entry?> entries = [null];
    private int[]? firstEntries;

    public void Add(Rule rule)
    {
        var literals = rule.Pattern.Literals;
        if (literals.Count == 0 || literals.Any(literal => literal.Length < ShortestLiteral || !Ascii.IsValid(literal)))
        {
            always.Add(rule);
            return;
        }

        var table = firstEntries ??= new int[1 << Bits];
        foreach (var literal in literals)
        {
            var bytes = Encoding.ASCII.GetBytes(literal);
            var offset = (bytes.Length - ShortestLiteral) / 2;
            for (var other = 0; other <= bytes.Length - ShortestLiteral; other++)
            {
                offset = Crowd(table[SlotOf(bytes, other)]) < Crowd(table[SlotOf(bytes, offset)]) ? other : offset;
            }

            ref var first = ref table[SlotOf(bytes, offset)];
            entries.Add(new Entry(rule, bytes, offset, entries[first], Crowd(first) + 1));
            first = entries.Count - 1;
        }
    }

    /// <summary>Adds the rules that may match.</summary>
    public void Find(ReadOnlySpan<byte> text, HashSet<Rule> candidates)
    {
        foreach (var rule in always)
        {
            candidates.Add(rule);
        }

        var table = firstEntries;
        for (var at = 0; table is not null && at <= text.Length - ShortestLiteral; at++)
        {
            if (table[SlotOf(text, at)] is not 0 and var first)
            {
                Confirm(entries[first], text, at, candidates);
            }
        }
    }

    private static void Confirm(Entry? entry, ReadOnlySpan<byte> text, int at, HashSet<Rule> candidates)
    {
        for (; entry is not null; entry = entry.Next)
        {
            var start = at - entry.Offset;
            if (start >= 0 && text.Length - start >= entry.Literal.Length
                && Ascii.EqualsIgnoreCase(text.Slice(start, entry.Literal.Length), entry.Literal))
            {
                candidates.Add(entry.Rule);
            }
        }
    }

    private static int SlotOf(ReadOnlySpan<byte> text, int at) =>
        (int)(((BitConverter.ToUInt32(text.Slice(at, ShortestLiteral)) | LowerCase) * 0x9E37_79B1) >> (32 - Bits));

    private int Crowd(int entry) => entries[entry]?.Crowd ?? 0;

    private sealed record Entry(Rule Rule, byte[] Literal, int Offset, Entry? Next, int Crowd);
}
