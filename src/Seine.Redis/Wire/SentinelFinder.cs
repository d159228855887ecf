using System.Globalization;
using System.Net;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>Asks every Sentinel, and believes the one that knows of the latest failover.</summary>
/// <param name="service">The master's name. Null if the Sentinels are to watch only one.</param>
internal sealed class SentinelFinder(RedisNodes nodes, IEnumerable<EndPoint> given, string? service) : IMasterFinder
{
    private readonly HashSet<EndPoint> sentinels = [.. given];
    private string? name = service;
    private Opinion? followed;

    public async Task<ConnectionMultiplexer?> FindAsync()
    {
        var answers = await Task.WhenAll(sentinels.Select(node => nodes.AskAsync<Opinion>(node, AskAsync)))
            .ConfigureAwait(false);
        if (answers.OfType<Opinion>().MaxBy(opinion => opinion.Epoch) is not { } latest)
        {
            return null;
        }

        name = latest.Name;
        sentinels.UnionWith(latest.Others);

        // A Sentinel that was cut off may still name the old master.
        if (latest.Epoch < followed?.Epoch && await IfMasterAsync(followed.Master).ConfigureAwait(false) is not null)
        {
            return null;
        }

        var master = await IfMasterAsync(latest.Master).ConfigureAwait(false);
        followed = master is null ? followed : latest;
        return master;
    }

    private Task<ConnectionMultiplexer?> IfMasterAsync(EndPoint node) => nodes.AskAsync<ConnectionMultiplexer>(
        node,
        async (connection, server) => await ReplicaSetFinder.IsMasterAsync(server).ConfigureAwait(false) ? connection : null);

    private async Task<Opinion?> AskAsync(ConnectionMultiplexer connection, IServer sentinel)
    {
        var masters = Array.ConvertAll(await sentinel.SentinelMastersAsync().ConfigureAwait(false), all => all.ToDictionary());
        if (Array.FindAll(masters, master => name is null || master["name"] == name) is not [var watched])
        {
            var fault = new InputException(
                $"The Sentinel at {EndPointCollection.ToString(sentinel.EndPoint)} watches "
                + (masters is [] ? "no master." : $"{string.Join(" and ", masters.Select(master => master["name"]).Order())}.")
                + " Name the master in SharingOptions.Redis, as in HOST:PORT/MASTER.");
            return followed is null ? throw fault : null;
        }

        // The list names a new master only when the failover is over, and this as soon as it is promoted.
        var address = await sentinel.SentinelGetMasterAddressByNameAsync(watched["name"]).ConfigureAwait(false);
        var others = await sentinel.SentinelGetSentinelAddressesAsync(watched["name"]).ConfigureAwait(false);
        return address is null
            ? null
            : new Opinion(watched["name"], long.Parse(watched["config-epoch"], CultureInfo.InvariantCulture), address, others);
    }

    private sealed record Opinion(string Name, long Epoch, EndPoint Master, EndPoint[] Others);
}
