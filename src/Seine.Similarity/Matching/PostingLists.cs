namespace Seine.Similarity.Matching;

/// <summary>Lists of numbers, each in the order of adding, under 32-bit hashes. A list of one takes about 12 bytes.</summary>
internal sealed class PostingLists(int expectedKeys = 0)
{
    // Open addressing over pairs of key and value. Key 0 is a free slot. A value below 0 is the complement of a place in
    // `lists`, where each array starts with its count.
    private int[] slots = new int[2 * (8 + (int)(expectedKeys * 1.5))];
    private readonly List<int[]> lists = [];
    private int keys;

    public ArraySegment<int> this[uint key]
    {
        get
        {
            var at = Find(slots, key);
            return slots[at] == 0 ? ArraySegment<int>.Empty
                : slots[at + 1] >= 0 ? new(slots, at + 1, 1)
                : new(lists[~slots[at + 1]], 1, lists[~slots[at + 1]][0]);
        }
    }

    public void Add(uint key, int value)
    {
        var at = Find(slots, key);
        if (slots[at] == 0)
        {
            (slots[at], slots[at + 1]) = (Stored(key), value);
            if (++keys > slots.Length / 2 * 0.75)
            {
                Grow();
            }
        }
        else if (slots[at + 1] >= 0)
        {
            lists.Add([2, slots[at + 1], value, 0]);
            slots[at + 1] = ~(lists.Count - 1);
        }
        else
        {
            var list = lists[~slots[at + 1]];
            if (++list[0] == list.Length)
            {
                Array.Resize(ref list, 2 * list.Length);
                lists[~slots[at + 1]] = list;
            }

            list[list[0]] = value;
        }
    }

    private static int Stored(uint key) => (int)Math.Max(key, 1);

    private static int Find(int[] slots, uint key)
    {
        var at = 2 * (int)(((ulong)key * (uint)(slots.Length / 2)) >> 32);
        while (slots[at] != 0 && slots[at] != Stored(key))
        {
            at = at + 2 == slots.Length ? 0 : at + 2;
        }

        return at;
    }

    private void Grow()
    {
        var grown = new int[checked(2 * slots.Length)];
        for (var from = 0; from < slots.Length; from += 2)
        {
            if (slots[from] != 0)
            {
                var to = Find(grown, (uint)slots[from]);
                (grown[to], grown[to + 1]) = (slots[from], slots[from + 1]);
            }
        }

        slots = grown;
    }
}
