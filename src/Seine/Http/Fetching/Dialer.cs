using System.Net;
using System.Net.Sockets;

namespace Seine.Fetching;

/// <summary>Opens every socket of the fetcher, and only to the very addresses that the guard has admitted.</summary>
internal sealed class Dialer
{
    /// <summary>The head start that one address has on the next (RFC 8305), so that a dead IPv6 route costs little.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromMilliseconds(250);

    private readonly ResolveRules rules;
    private readonly DnsCache dns;
    private readonly TimeProvider time;

    public Dialer(FetchOptions options, ProxyRoute? proxy, DnsCache dns, TimeProvider time)
    {
        (rules, this.dns, this.time, Proxy) = (new ResolveRules(options.Resolve), dns, time, proxy);
        Guard = new AddressGuard(options.AllowPrivate, rules.Addresses);
    }

    public AddressGuard Guard { get; }

    public ProxyRoute? Proxy { get; }

    /// <summary>A host's admitted addresses. A name is left to the proxy, if there is one, and then has none.</summary>
    /// <param name="publicOnly">Admits no private address at all. The name is then looked up here even behind a proxy.</param>
    public async ValueTask<HostAddresses> ResolveAsync(string host, bool publicOnly, CancellationToken cancellation)
    {
        var found = Proxy is null || publicOnly ? await FindAsync(host, cancellation) : new(rules.WithoutDns(host) ?? []);
        return found.Addresses.Length == 0 ? found
            : publicOnly ? AddressGuard.AdmitPublic(found.Addresses)
            : Guard.Admit(host, found.Addresses);
    }

    public ReadThrottle? Throttle { get; init; }

    /// <summary>Connects to the host, or to the proxy on its behalf. The port is that of whichever it is.</summary>
    /// <exception cref="FetchException">There is no admitted address, or none answers.</exception>
    public async Task<Socket> ConnectAsync(string host, int port, bool publicOnly, CancellationToken cancellation)
    {
        var target = await ResolveAsync(host, publicOnly, cancellation);
        if (Proxy is not null && target.Failure is null)
        {
            target = await FindAsync(Proxy.Host, cancellation);
            target = target.Failure is null ? target : new([], new(FailureKind.Proxy, $"{target.Failure.Detail} (--proxy)"));
        }

        try
        {
            return target.Failure is { } failure ? throw new FetchException(failure)
                : await RaceAsync(target.Addresses, port, cancellation);
        }
        catch (SocketException error)
        {
            var reason = new SocketException((int)error.SocketErrorCode).Message.ToLowerInvariant();
            throw Proxy is null
                ? new FetchException(FailureKind.Connection, $"could not connect to {host}:{port}: {reason}")
                : new FetchException(FailureKind.Proxy, $"could not connect to the proxy {Proxy.Host}:{port}: {reason}");
        }
    }

    private async ValueTask<HostAddresses> FindAsync(string host, CancellationToken cancellation) =>
        rules.WithoutDns(host) is { } known ? new(known) : await dns.LookUpAsync(host).WaitAsync(cancellation);

    /// <summary>Tries the first address, and races the rest against it once it is slow or has failed.</summary>
    private async Task<Socket> RaceAsync(ArraySegment<IPAddress> addresses, int port, CancellationToken cancellation)
    {
        if (addresses.Count == 1)
        {
            return await OpenAsync(addresses[0], port, cancellation);
        }

        using var race = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var first = OpenAsync(addresses[0], port, race.Token);
        await ((Task)first.WaitAsync(HeadStart, time, race.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Task<Socket>[] attempts = first.IsCompletedSuccessfully ? [first] : [first, RaceAsync(addresses[1..], port, race.Token)];
        Socket? winner = null;
        await foreach (var attempt in Task.WhenEach(attempts))
        {
            if (attempt.IsCompletedSuccessfully && winner is null)
            {
                winner = attempt.Result;
                await race.CancelAsync();
            }
            else if (attempt.IsCompletedSuccessfully)
            {
                attempt.Result.Dispose();
            }
        }

        return winner ?? await first;
    }

    private async Task<Socket> OpenAsync(IPAddress address, int port, CancellationToken cancellation)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            if (Throttle?.SocketBuffer is { } size)
            {
                socket.ReceiveBufferSize = size;
            }

            await socket.ConnectAsync(address, port, cancellation);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
