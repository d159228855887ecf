using System.Net;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>
/// Chooses among a master and its replicas, where nothing stops an old master from coming back as one. Whoever moves to another
/// server raises the term in the crawl's record there, so a master with a lower term is stale.
/// </summary>
internal sealed class ReplicaSetFinder(RedisNodes nodes, EndPoint[] servers, RedisKey record, Action<string> notify)
    : IMasterFinder
{
    private const long NoCrawl = -1;

    private readonly HashSet<EndPoint> refused = [];
    private Standing? current;

    public static async Task<bool> IsMasterAsync(IServer server)
    {
        try
        {
            return $"{await server.InfoRawAsync("replication").ConfigureAwait(false)}"
                .Contains("role:master", StringComparison.Ordinal);
        }
        catch (RedisServerException e) when (e.Message.StartsWith("NOPERM", StringComparison.Ordinal))
        {
            return !server.IsReplica;
        }
    }

    public async Task<ConnectionMultiplexer?> FindAsync()
    {
        var answers = await Task.WhenAll(servers.Select(node => nodes.AskAsync<Standing>(node, AskAsync))).ConfigureAwait(false);
        List<Standing> masters =
        [
            .. answers.OfType<Standing>().Where(server => server.IsMaster).OrderByDescending(server => server.Term)
                .ThenByDescending(IsCurrent).ThenBy(server => $"{server.Node}", StringComparer.Ordinal),
        ];

        // A master that is silent may come back. One that has stepped down, or lost the term, leaves only the others.
        var floor = current is null || answers.Any(IsCurrent) ? NoCrawl : current.Term;
        var best = masters.Find(server => server.Term >= floor);
        var chosen = best is null ? null : await ClaimAsync(best, masters.ElementAtOrDefault(1)).ConfigureAwait(false);
        current = chosen ?? current;
        refused.RemoveWhere(node => answers.Any(server => node.Equals(server?.Node) && (!server.IsMaster || IsCurrent(server))));
        var stale = masters.Where(server => server.Term < current?.Term && !IsCurrent(server)).Select(server => server.Node);
        foreach (var node in stale.Where(refused.Add))
        {
            notify($"warning: refusing {EndPointCollection.ToString(node)}, a master with an old copy of the crawl or none. "
                + $"Make it a replica of {EndPointCollection.ToString(current!.Node)}.");
        }

        return chosen?.Connection;
    }

    private bool IsCurrent(Standing? server) => server is not null && server.Node.Equals(current?.Node);

    private async Task<Standing?> ClaimAsync(Standing best, Standing? rival)
    {
        var known = current is null ? 0 : Math.Max(current.Term, 0) + (IsCurrent(best) ? 0 : 1);
        var term = Math.Max(known, (rival?.Term ?? NoCrawl) + 1);
        async Task<Standing?> RaiseAsync(ConnectionMultiplexer connection, IServer _) => best with
        {
            Term = (long)await Script.Term.RunAsync(connection.GetDatabase(), [record], [term]).ConfigureAwait(false),
        };

        return best.Term == NoCrawl || best.Term >= term
            ? best
            : await nodes.AskAsync<Standing>(best.Node, RaiseAsync).ConfigureAwait(false);
    }

    private async Task<Standing?> AskAsync(ConnectionMultiplexer connection, IServer server)
    {
        if (!await IsMasterAsync(server).ConfigureAwait(false))
        {
            return new Standing(server.EndPoint, connection, IsMaster: false, NoCrawl);
        }

        var fields = await connection.GetDatabase().HashGetAsync(record, ["id", "term"]).ConfigureAwait(false);
        return new Standing(server.EndPoint, connection, IsMaster: true, fields[0].IsNull ? NoCrawl : (long)fields[1]);
    }

    private sealed record Standing(EndPoint Node, ConnectionMultiplexer Connection, bool IsMaster, long Term);
}
