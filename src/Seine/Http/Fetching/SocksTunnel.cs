using System.Net;
using System.Net.Sockets;
using System.Text;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>Asks a proxy to pass bytes to a host, by SOCKS5 (RFC 1928 and 1929) or SOCKS4a.</summary>
internal sealed class SocksTunnel(Stream wire, ProxyRoute proxy, RequestTimer timer)
{
    private const byte Connect = 1;

    /// <exception cref="FetchException">The proxy refused.</exception>
    public async Task OpenAsync(WebUrl url)
    {
        try
        {
            await (proxy.Scheme == "socks5" ? BySocks5Async(url) : BySocks4Async(url));
        }
        catch (IOException)
        {
            throw new FetchException(FetchFailure.ProxyRefused);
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
        var reply = await AskAsync([5, Connect, 0, .. host, (byte)(url.Port >> 8), (byte)url.Port], 2);
        if (reply is [5, not 0 and var code])
        {
            throw new FetchException(FailureOf(code, url));
        }

        var bound = new byte[3];
        await wire.ReadExactlyAsync(bound, timer.Token);
        Require(reply[0] == 5 && bound[1] is Ipv4 or Name or Ipv6);

        // The rest of the proxy's own address, and its port.
        await wire.ReadExactlyAsync(new byte[(bound[1] == Name ? bound[2] : bound[1] == Ipv4 ? 3 : 15) + 2], timer.Token);
    }

    private async Task BySocks4Async(WebUrl url)
    {
        const byte Granted = 90, Failed = 91;

        // The address 0.0.0.1 says that a name follows.
        var names = Encoding.UTF8.GetBytes($"{proxy.Login?.User}\0{url.Host.Trim('[', ']')}\0");
        var reply = await AskAsync([4, Connect, (byte)(url.Port >> 8), (byte)url.Port, 0, 0, 0, 1, .. names], 8);
        if (reply[1] == Failed)
        {
            throw new FetchException(FetchFailure.BehindProxy(url, "request rejected or failed"));
        }

        Require(reply[1] == Granted);
    }

    /// <summary>These come after the login, and most are about this host alone.</summary>
    private static FetchFailure FailureOf(byte code, WebUrl url) => code switch
    {
        1 => FetchFailure.BehindProxy(url, "general failure"),
        2 => FetchFailure.BehindProxy(url, "not allowed by its rules"),
        3 => FetchFailure.BehindProxy(url, "network unreachable"),
        4 => FetchFailure.BehindProxy(url, "host unreachable"),
        5 => FetchFailure.BehindProxy(url, "connection refused"),
        6 => FetchFailure.BehindProxy(url, "timed out"),
        7 => new(FailureKind.Proxy, "the SOCKS proxy does not support connecting to hosts; check --proxy"),
        8 => FetchFailure.BehindProxy(url, "address type not supported"),
        _ => FetchFailure.BehindProxy(url, $"SOCKS code {code}"),
    };

    private async Task<byte[]> AskAsync(byte[] question, int answerLength)
    {
        var answer = new byte[answerLength];
        await wire.WriteAsync(question, timer.Token);
        await wire.ReadExactlyAsync(answer, timer.Token);
        timer.Heard();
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
            throw new FetchException(FetchFailure.ProxyRefused);
        }
    }
}
