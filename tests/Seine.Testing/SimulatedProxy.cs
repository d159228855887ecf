using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Seine.Testing;

/// <summary>An HTTP and SOCKS proxy that leads to one <see cref="SimulatedWeb"/>, whatever host it is asked for.</summary>
public sealed class SimulatedProxy : IDisposable
{
    private readonly ConcurrentQueue<string> targets = new();
    private readonly LoopbackServer server;
    private readonly int port;
    private readonly string? login;

    /// <param name="login">The <c>user:password</c> that it demands.</param>
    public SimulatedProxy(SimulatedWeb web, string? login = null)
        : this(web.Port, login)
    {
    }

    /// <summary>Leads to any server on a port of 127.0.0.1.</summary>
    public SimulatedProxy(int port, string? login)
    {
        (this.port, this.login) = (port, login);
        server = new LoopbackServer(ServeAsync);
    }

    public string Authority => $"127.0.0.1:{server.Port}";

    /// <summary>The host of each connection that it passed on.</summary>
    public IReadOnlyList<string> Targets => [.. targets];

    /// <summary>With one, it speaks HTTP inside TLS.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>The Proxy-Authenticate headers of its 407. It checks Basic, Digest, and NTLM alone or inside Negotiate.</summary>
    public IReadOnlyList<string> Challenges { get; init; } = ["Basic"];

    /// <summary>The SOCKS reply code or HTTP status with which it refuses to connect to a host; 0 connects.</summary>
    public Func<string, int> Refusal { get; init; } = _ => 0;

    public void Dispose() => server.Dispose();

    private async Task ServeAsync(Socket socket, int number, CancellationToken stopping)
    {
        await using Stream client = Certificate is null ? new NetworkStream(socket) : new SslStream(new NetworkStream(socket));
        await (client is SslStream secure ? secure.AuthenticateAsServerAsync(Certificate!) : Task.CompletedTask);
        var first = await ReadAsync(client, 1);
        var greeting = first is [5] ? GreetSocksAsync(client)
            : first is [4] ? GreetOldSocksAsync(client)
            : GreetHttpAsync(client, first);
        if (await greeting is not { } opening)
        {
            return;
        }

        using var onward = new TcpClient();
        await onward.ConnectAsync(IPAddress.Loopback, port, stopping);
        await onward.GetStream().WriteAsync(Encoding.Latin1.GetBytes(opening), stopping);
        await Task.WhenAny(client.CopyToAsync(onward.GetStream(), stopping), onward.GetStream().CopyToAsync(client, stopping));
    }

    /// <summary>Returns what to send to the server first, or null after a refusal.</summary>
    private async Task<string?> GreetHttpAsync(Stream client, byte[] first)
    {
        var gate = login is null ? null : new ProxyLoginCheck(login, Challenges);
        var head = await ReadHeadAsync(client, Encoding.Latin1.GetString(first));
        for (; gate?.Refuse(head) is { } refusal; head = await ReadHeadAsync(client, ""))
        {
            await client.WriteAsync(Encoding.Latin1.GetBytes(refusal));
            if (refusal.Contains("Connection: close"))
            {
                return null;
            }
        }

        var target = head.Split(' ')[1];
        if (head.StartsWith("CONNECT", StringComparison.Ordinal))
        {
            var status = Connect(target.Split(':')[0]);
            await client.WriteAsync(Encoding.Latin1.GetBytes($"HTTP/1.1 {(status == 0 ? 200 : status)} So\r\n\r\n"));
            return status == 0 ? "" : null;
        }

        targets.Enqueue(new Uri(target).Host);
        var lines = head.Split("\r\n").Where(line => !line.StartsWith("Proxy-Authorization:", StringComparison.Ordinal));
        return string.Join("\r\n", lines).Replace(target, new Uri(target).PathAndQuery);
    }

    private int Connect(string host)
    {
        targets.Enqueue(host);
        return Refusal(host);
    }

    private static async Task<string> ReadHeadAsync(Stream client, string head)
    {
        while (!head.EndsWith("\r\n\r\n", StringComparison.Ordinal))
        {
            head += (char)(await ReadAsync(client, 1))[0];
        }

        return head;
    }

    private async Task<string?> GreetSocksAsync(Stream client)
    {
        await ReadTextAsync(client);
        await client.WriteAsync(new byte[] { 5, (byte)(login is null ? 0 : 2) });
        if (login is not null)
        {
            await ReadAsync(client, 1);
            var accepted = $"{await ReadTextAsync(client)}:{await ReadTextAsync(client)}" == login;
            await client.WriteAsync(new byte[] { 1, (byte)(accepted ? 0 : 1) });
            if (!accepted)
            {
                return null;
            }
        }

        var byName = (await ReadAsync(client, 4))[3] == 3;
        var code = Connect(byName ? await ReadTextAsync(client) : new IPAddress(await ReadAsync(client, 4)).ToString());
        await ReadAsync(client, 2);
        await client.WriteAsync(new byte[] { 5, (byte)code, 0, 1, 0, 0, 0, 0, 0, 0 });
        return code == 0 ? "" : null;
    }

    /// <summary>SOCKS4a has a user's name and no password.</summary>
    private async Task<string?> GreetOldSocksAsync(Stream client)
    {
        await ReadAsync(client, 7);
        var names = "";
        while (names.Count(letter => letter == 0) < 2)
        {
            names += (char)(await ReadAsync(client, 1))[0];
        }

        var code = Connect(names.Split('\0')[1]);
        var accepted = names.Split('\0')[0] == (login?.Split(':')[0] ?? "");
        await client.WriteAsync(new byte[] { 0, (byte)(!accepted ? 93 : code == 0 ? 90 : code), 0, 0, 0, 0, 0, 0 });
        return accepted && code == 0 ? "" : null;
    }

    private static async Task<string> ReadTextAsync(Stream client) =>
        Encoding.UTF8.GetString(await ReadAsync(client, (await ReadAsync(client, 1))[0]));

    private static async Task<byte[]> ReadAsync(Stream client, int count)
    {
        var bytes = new byte[count];
        await client.ReadExactlyAsync(bytes);
        return bytes;
    }
}
