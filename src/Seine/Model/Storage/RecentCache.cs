using System.Diagnostics.CodeAnalysis;

namespace Seine.Storage;

/// <summary>
/// Remembers at most <paramref name="capacity"/> recently used entries. Two generations stand in for a recency list: when
/// the young one fills, the old one is forgotten, and a hit in the old one moves the entry back. Not thread-safe.
/// </summary>
internal sealed class RecentCache<TKey, TValue>(int capacity) where TKey : notnull
{
    private Dictionary<TKey, TValue> young = [];
    private Dictionary<TKey, TValue> old = [];

    public bool TryGet(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        if (young.TryGetValue(key, out value))
        {
            return true;
        }

        if (!old.Remove(key, out value))
        {
            return false;
        }

        Set(key, value);
        return true;
    }

    public void Set(TKey key, TValue value)
    {
        if (young.Count >= capacity / 2)
        {
            (young, old) = (old, young);
            young.Clear();
        }

        young[key] = value;
    }

    public void Remove(TKey key)
    {
        young.Remove(key);
        old.Remove(key);
    }

    public void Clear()
    {
        young.Clear();
        old.Clear();
    }
}
