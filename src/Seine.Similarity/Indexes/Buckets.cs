using System.Runtime.CompilerServices;

namespace Seine.Similarity.Indexes;

/// <summary>A fixed number of unordered lists, nearly as compact as one sorted array, yet changed in constant time.</summary>
/// <remarks>
/// Sixteen buckets lie back to back in one page, so a bucket costs four bytes rather than an object. A bucket grows by
/// pushing each later bucket of its page one place along, which moves one item of each: its first, to its end.
/// </remarks>
internal sealed class Buckets<T>
    where T : unmanaged, IEquatable<T>
{
    private const int PageShift = 4;
    private const int LastOfPage = (1 << PageShift) - 1;

    private readonly T[][] pages;

    // Where each bucket ends in its page.
    private readonly int[] ends;

    /// <summary>Sorts the items numbered below <paramref name="count"/> into buckets, with no room to spare.</summary>
    public Buckets(int keyBits, int count, Func<int, int> keyAt, Func<int, T> itemAt)
    {
        ends = new int[Math.Max(1 << keyBits, 1 << PageShift)];
        pages = new T[ends.Length >> PageShift][];
        for (var i = 0; i < count; i++)
        {
            ends[keyAt(i)]++;
        }

        for (var page = 0; page < pages.Length; page++)
        {
            var size = 0;
            foreach (ref var end in ends.AsSpan(page << PageShift, 1 << PageShift))
            {
                (end, size) = (size, size + end);
            }

            pages[page] = size == 0 ? [] : new T[size];
        }

        for (var i = 0; i < count; i++)
        {
            var key = keyAt(i);
            pages[key >> PageShift][ends[key]++] = itemAt(i);
        }
    }

    public ReadOnlySpan<T> this[int key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var start = Start(key);
            return new ReadOnlySpan<T>(pages[key >> PageShift], start, ends[key] - start);
        }
    }

    /// <summary>Starts loading where a bucket lies, which <see cref="Prefetch"/> must know.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Locate(int key)
    {
        CpuCache.Prefetch(in ends[key]);
        CpuCache.Prefetch(in pages[key >> PageShift]);
    }

    /// <summary>Starts loading a bucket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int key) => CpuCache.Prefetch(pages[key >> PageShift], Start(key));

    public void Add(int key, T item)
    {
        ref var page = ref pages[key >> PageShift];
        if (ends[key | LastOfPage] == page.Length)
        {
            Array.Resize(ref page, page.Length + (page.Length / 8) + 4);
        }

        for (var later = key | LastOfPage; later > key; later--)
        {
            page[ends[later]++] = page[ends[later - 1]];
        }

        page[ends[key]++] = item;
    }

    public bool Remove(int key, T item)
    {
        var found = this[key].IndexOf(item);
        if (found < 0)
        {
            return false;
        }

        var page = pages[key >> PageShift];
        var hole = Start(key) + found;
        for (var later = key; later <= (key | LastOfPage); later++)
        {
            page[hole] = page[--ends[later]];
            hole = ends[later];
        }

        return true;
    }

    public T[] ToArray()
    {
        var items = new T[Enumerable.Range(0, pages.Length).Sum(page => ends[(page << PageShift) | LastOfPage])];
        for (int key = 0, count = 0; key < ends.Length; count += this[key++].Length)
        {
            this[key].CopyTo(items.AsSpan(count));
        }

        return items;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Start(int key) => (key & LastOfPage) == 0 ? 0 : ends[key - 1];
}
