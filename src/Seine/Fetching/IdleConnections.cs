namespace Seine.Fetching;

/// <summary>The connections that wait for their origin's next request. Past the capacity, the longest idle is closed.</summary>
internal sealed class IdleConnections(int capacity) : IDisposable
{
    // Every node stands in both, the oldest first. An origin with none has no entry.
    private readonly LinkedList<Connection> _byAge = new();
    private readonly Dictionary<string, List<LinkedListNode<Connection>>> _byOrigin = [];
    private readonly Lock _lock = new();
    private bool _disposed;

    public Connection? Take(string origin)
    {
        lock (_lock)
        {
            return _byOrigin.TryGetValue(origin, out var nodes) ? Remove(nodes, nodes.Count - 1) : null;
        }
    }

    public void Put(Connection connection)
    {
        Connection? surplus = null;
        lock (_lock)
        {
            if (!_byOrigin.TryGetValue(connection.Origin, out var nodes))
            {
                _byOrigin[connection.Origin] = nodes = [];
            }

            nodes.Add(_byAge.AddLast(connection));
            if (_byAge.Count > capacity || _disposed)
            {
                surplus = Remove(_byOrigin[_byAge.First!.Value.Origin], 0);
            }
        }

        surplus?.Dispose();
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _disposed = true;
            while (_byAge.First is { } oldest)
            {
                Remove(_byOrigin[oldest.Value.Origin], 0).Dispose();
            }
        }
    }

    private Connection Remove(List<LinkedListNode<Connection>> nodes, int index)
    {
        var node = nodes[index];
        nodes.RemoveAt(index);
        _byAge.Remove(node);
        if (nodes.Count == 0)
        {
            _byOrigin.Remove(node.Value.Origin);
        }

        return node.Value;
    }
}
