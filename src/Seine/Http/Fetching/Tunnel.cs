using System.Net;
using System.Net.Sockets;
using System.Text;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>Asks a proxy to pass bytes to a host: by CONNECT (RFC 9110), SOCKS5 (RFC 1928 and 1929) or SOCKS4a.</summary>
internal sealed class Tunnel(Stream wire, ProxyRoute proxy, RequestTimer watchdog)
{
    private const byte Connect = 1;

    private static readonly FetchFailure Refused =
        new(FailureKind.Proxy, "the proxy did not connect to the host; check --proxy and its user name and password");

    /// <exception cref="FetchException">The proxy refused.</exception>
    public async Task OpenAsync(WebUrl url)
    {
        try
        {
            await (proxy.Scheme switch
            {
                "socks5" => BySocks5Async(url),
                "socks4a" => BySocks4Async(url),
                _ => ByHttpAsync(url),
            });
        }
        catch (Exception error) when (error is IOException or FetchException { Failure.Kind: not FailureKind.Proxy })
        {
            throw new FetchException(Refused);
        }
    }

    private async Task ByHttpAsync(WebUrl url)
    {
        var login = proxy.Authorization is { } value ? $"Proxy-Authorization: {value}\r\n" : "";
        var request = $"CONNECT {url.Host}:{url.Port} HTTP/1.1\r\nHost: {url.Host}:{url.Port}\r\n{login}\r\n";
        await wire.WriteAsync(Encoding.UTF8.GetBytes(request), watchdog.Token);

        // Nothing follows the head until we speak, so none of the host's bytes can be left in its buffer.
        using var answer = new ResponseStream(wire, watchdog);
        await answer.ReadHeadAsync();
        if (answer.Status is < 200 or >= 300)
        {
            throw new FetchException(FetchFailure.OfProxy(answer.Status));
        }
    }

    private async Task BySocks5Async(WebUrl url)
    {
        const byte NoLogin = 0, ByPassword = 2, Ipv4 = 1, Name = 3, Ipv6 = 4;
        var method = await AskAsync(proxy.Login is null ? [5, 1, NoLogin] : [5, 2, NoLogin, ByPassword], 2);
        if (method is [5, ByPassword] && proxy.Login is var (user, password))
        {
            Require(await AskAsync([1, .. Counted(user), .. Counted(password)], 2) is [_, 0]);
        }
        else
        {
            Require(method is [5, NoLogin]);
        }

        byte[] host = IPAddress.TryParse(url.Host, out var address)
            ? [address.AddressFamily == AddressFamily.InterNetwork ? Ipv4 : Ipv6, .. address.GetAddressBytes()]
            : [Name, .. Counted(url.Host)];
        var reply = await AskAsync([5, Connect, 0, .. host, (byte)(url.Port >> 8), (byte)url.Port], 5);
        Require(reply is [5, 0, _, Ipv4 or Name or Ipv6, _]);

        // The rest of the proxy's own address, and its port.
        await wire.ReadExactlyAsync(new byte[(reply[3] == Name ? reply[4] : reply[3] == Ipv4 ? 3 : 15) + 2], watchdog.Token);
    }

    private async Task BySocks4Async(WebUrl url)
    {
        const byte Granted = 90;

        // The address 0.0.0.1 says that a name follows.
        var names = Encoding.UTF8.GetBytes($"{proxy.Login?.User}\0{url.Host.Trim('[', ']')}\0");
        Require(await AskAsync([4, Connect, (byte)(url.Port >> 8), (byte)url.Port, 0, 0, 0, 1, .. names], 8) is [_, Granted, ..]);
    }

    private async Task<byte[]> AskAsync(byte[] question, int answerLength)
    {
        var answer = new byte[answerLength];
        await wire.WriteAsync(question, watchdog.Token);
        await wire.ReadExactlyAsync(answer, watchdog.Token);
        watchdog.Heard();
        return answer;
    }

    private static byte[] Counted(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        Require(bytes.Length <= byte.MaxValue);
        return [(byte)bytes.Length, .. bytes];
    }

    private static void Require(bool granted)
    {
        if (!granted)
        {
            throw new FetchException(Refused);
        }
    }
}
