using System.Net;
using DnsClient;

namespace Seine.Fetching;

/// <summary>Puts one question to the machine's name servers in turn, starting with the one that answered last.</summary>
internal sealed class NameServers(ResolverSettings settings, TimeProvider time)
{
    /// <summary>
    /// A forwarder refuses every name while its table is full: by default at 150 open questions in dnsmasq. With this many of
    /// ours open, a refusal says nothing about the name, and the question is put again later.
    /// </summary>
    private const int Crowd = 64;

    /// <summary>A server's socket holds about 250 questions and drops the rest, the healthy with the dead.</summary>
    private const int LargestBurst = 100;

    private static readonly TimeSpan BurstTime = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestCrowding = TimeSpan.FromMinutes(5);

    /// <summary>One short try comes before the configured ones, so that a lost datagram costs little.</summary>
    private static readonly TimeSpan FirstTimeout = TimeSpan.FromSeconds(1);

    private readonly LookupClient[] clients = [.. settings.Servers.Select(ClientOf)];
    private volatile int preferred;
    private int open;

    private SemaphoreSlim Sockets { get; } = new(OpenFiles.ForLookUps);

    /// <summary>A question holds a place until it is answered, or for <see cref="BurstTime"/>.</summary>
    private SemaphoreSlim Burst { get; } = new(LargestBurst);

    /// <summary>Whether it says that the records exist or that they do not.</summary>
    public static bool IsFinal(IDnsQueryResponse response) =>
        response.Header.ResponseCode is DnsHeaderResponseCode.NoError or DnsHeaderResponseCode.NotExistentDomain;

    /// <summary>The first final response, or else any. Null if no server answered.</summary>
    public async Task<IDnsQueryResponse?> AskAsync(DnsString name, QueryType type, CancellationToken cancellation)
    {
        for (var started = time.GetTimestamp(); ;)
        {
            var response = await AskEachAsync(name, type, cancellation);
            if (response?.Header.ResponseCode != DnsHeaderResponseCode.Refused || Volatile.Read(ref open) < Crowd
                || time.GetElapsedTime(started) > LongestCrowding)
            {
                return response;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(Random.Shared.Next(1_000, 8_000)), time, cancellation);
        }
    }

    public Task<IDnsQueryResponse?> AskOnceAsync(
        DnsString name, QueryType type, TimeSpan limit, CancellationToken cancellation) =>
        QueryAsync(clients[preferred], new(name, type), limit, cancellation);

    private static LookupClient ClientOf(IPEndPoint server) => new(new LookupClientOptions(server)
    {
        UseCache = false,
        Retries = 0,
        Timeout = Timeout.InfiniteTimeSpan,
        ContinueOnDnsError = false,
        ContinueOnEmptyResponse = false,

        // The largest datagram that IPv6 never fragments. A longer answer comes over TCP.
        ExtendedDnsBufferSize = 1_232,
    });

    private async Task<IDnsQueryResponse?> AskEachAsync(DnsString name, QueryType type, CancellationToken cancellation)
    {
        IDnsQueryResponse? failure = null;
        for (var (attempt, first) = (0, preferred); attempt <= settings.Attempts && failure is null; attempt++)
        {
            // Questions that were lost together must not come back together.
            var limit = (attempt == 0 ? FirstTimeout : settings.Timeout) * (1 + (Random.Shared.NextDouble() / 4));
            for (var step = 0; step < clients.Length; step++)
            {
                var server = (first + step) % clients.Length;
                var response = await QueryAsync(clients[server], new(name, type), limit, cancellation);
                if (response is not null && IsFinal(response))
                {
                    preferred = server;
                    return response;
                }

                failure ??= response;
            }
        }

        return failure;
    }

    private async Task<IDnsQueryResponse?> QueryAsync(
        LookupClient client, DnsQuestion question, TimeSpan limit, CancellationToken cancellation)
    {
        await Sockets.WaitAsync(cancellation);
        await Burst.WaitAsync(CancellationToken.None);
        Interlocked.Increment(ref open);
        using var timeout = new CancellationTokenSource(limit, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        var query = client.QueryAsync(question, either.Token);
        await ((Task)query.WaitAsync(BurstTime, CancellationToken.None)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Burst.Release();

        // Silence, an unreachable server and a garbled answer all mean that the next server is to be asked.
        await ((Task)query).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Interlocked.Decrement(ref open);
        Sockets.Release();
        cancellation.ThrowIfCancellationRequested();
        return query.IsCompletedSuccessfully ? query.Result : null;
    }
}
