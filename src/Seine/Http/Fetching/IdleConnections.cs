namespace Seine.Fetching;

/// <summary>The connections that wait for their origin's next request. Past the capacity, the longest idle is closed.</summary>
internal sealed class IdleConnections(int capacity) : IDisposable
{
    // Every node stands in both, the oldest first. An origin with none has no entry.
    private readonly LinkedList<Connection> byAge = new();
    private readonly Dictionary<string, List<LinkedListNode<Connection>>> byOrigin = [];
    private readonly Lock gate = new();
    private bool disposed;

    public Connection? Take(string origin)
    {
        while (true)
        {
            Connection? newest;
            lock (gate)
            {
                newest = byOrigin.TryGetValue(origin, out var nodes) ? Remove(nodes, nodes.Count - 1) : null;
            }

            if (newest is not { IsSpent: true })
            {
                return newest;
            }

            newest.Dispose();
        }
    }

    public void Put(Connection connection)
    {
        Connection? surplus = null;
        lock (gate)
        {
            if (!byOrigin.TryGetValue(connection.Origin, out var nodes))
            {
                byOrigin[connection.Origin] = nodes = [];
            }

            nodes.Add(byAge.AddLast(connection));
            if (byAge.Count > capacity || disposed || byAge.First!.Value.HasIdledTooLong)
            {
                surplus = Remove(byOrigin[byAge.First!.Value.Origin], 0);
            }
        }

        surplus?.Dispose();
    }

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            while (byAge.First is { } oldest)
            {
                Remove(byOrigin[oldest.Value.Origin], 0).Dispose();
            }
        }
    }

    private Connection Remove(List<LinkedListNode<Connection>> nodes, int index)
    {
        var node = nodes[index];
        nodes.RemoveAt(index);
        byAge.Remove(node);
        if (nodes.Count == 0)
        {
            byOrigin.Remove(node.Value.Origin);
        }

        return node.Value;
    }
}
