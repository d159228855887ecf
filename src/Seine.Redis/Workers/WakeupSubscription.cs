using System.Collections.Concurrent;
using System.Globalization;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using StackExchange.Redis;

namespace Seine.Redis.Workers;

/// <summary>
/// What the scripts publish, so that idle workers need not poll. It only brings forward what a slow poll would find anyway.
/// </summary>
internal static class WakeupSubscription
{
    private static readonly TimeSpan PollUnsubscribed = TimeSpan.FromMilliseconds(250);

    /// <param name="onShard">A shard has work sooner than it last said, or has run dry.</param>
    /// <param name="onCrawl">There is a command, or a worker has come or gone.</param>
    /// <returns>False if this user may not subscribe.</returns>
    public static async Task<bool> ListenAsync(
        CrawlStore store, string worker, RedisFrontier frontier, Action onShard, Action onCrawl)
    {
        void Receive(RedisChannel _, RedisValue message)
        {
            if ($"{message}".Split(' ') is not [var sender, var number, var wait])
            {
                onCrawl();
            }
            else if (sender != worker)
            {
                frontier.Shards.ElementAtOrDefault(int.Parse(number, CultureInfo.InvariantCulture))
                    ?.Wake(TimeSpan.FromMicroseconds(long.Parse(wait, CultureInfo.InvariantCulture)));
                onShard();
            }
        }

        void WakeAll() => Array.ForEach(frontier.Shards, shard => shard.Wake(TimeSpan.Zero));

        var channel = RedisChannel.Literal(KeySpace.ChannelOf(store.Name));
        ConcurrentDictionary<IConnectionMultiplexer, bool> subscribed = [];
        Task<bool> SubscribeAsync() => store.Connection.RunAsync(async redis =>
        {
            if (!subscribed.ContainsKey(redis.Multiplexer))
            {
                await redis.Multiplexer.GetSubscriber().SubscribeAsync(channel, Receive);
                redis.Multiplexer.ConnectionRestored += (_, _) => WakeAll();
                subscribed[redis.Multiplexer] = true;
            }

            WakeAll();
            return true;
        });

        store.Connection.Route.Moved += () => _ = SubscribeAsync();
        try
        {
            return await SubscribeAsync();
        }
        catch (SeineException e) when (e.InnerException is RedisServerException)
        {
            frontier.Poller.LongestSilence = PollUnsubscribed;
            return false;
        }
    }
}
