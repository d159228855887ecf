using System.Diagnostics.CodeAnalysis;

namespace Seine.Fetching;

/// <summary>
/// A map that forgets what has not been used lately. It has two generations, and drops the older whenever the newer is full.
/// Callers lock it.
/// </summary>
internal sealed class RecentMap<T>(int generationSize)
{
    private Dictionary<string, T> _newer = [];
    private Dictionary<string, T> _older = [];

    public bool TryGet(string key, [MaybeNullWhen(false)] out T value)
    {
        if (_newer.TryGetValue(key, out value))
        {
            return true;
        }

        if (!_older.Remove(key, out value))
        {
            return false;
        }

        Set(key, value);
        return true;
    }

    public void Set(string key, T value)
    {
        if (_newer.Count >= generationSize)
        {
            (_older, _newer) = (_newer, _older);
            _newer.Clear();
        }

        _newer[key] = value;
    }
}
