using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Seine.Testing;

/// <summary>An HTTP and SOCKS proxy that leads to one <see cref="SimulatedWeb"/>, whatever host it is asked for.</summary>
public sealed class SimulatedProxy : IDisposable
{
    private readonly ConcurrentQueue<string> targets = new();
    private readonly LoopbackServer server;
    private readonly SimulatedWeb web;
    private readonly string? login;

    /// <param name="login">The <c>user:password</c> that it demands.</param>
    public SimulatedProxy(SimulatedWeb web, string? login = null)
    {
        (this.web, this.login) = (web, login);
        server = new LoopbackServer(ServeAsync);
    }

    public string Authority => $"127.0.0.1:{server.Port}";

    /// <summary>The host of each connection that it passed on.</summary>
    public IReadOnlyList<string> Targets => [.. targets];

    public void Dispose() => server.Dispose();

    private async Task ServeAsync(Socket socket, int number, CancellationToken stopping)
    {
        await using var client = new NetworkStream(socket);
        var first = await ReadAsync(client, 1);
        var greeting = first is [5] ? GreetSocksAsync(client)
            : first is [4] ? GreetOldSocksAsync(client)
            : GreetHttpAsync(client, first);
        if (await greeting is not { } opening)
        {
            return;
        }

        using var onward = new TcpClient();
        await onward.ConnectAsync(IPAddress.Loopback, web.Port, stopping);
        await onward.GetStream().WriteAsync(Encoding.Latin1.GetBytes(opening), stopping);
        await Task.WhenAny(client.CopyToAsync(onward.GetStream(), stopping), onward.GetStream().CopyToAsync(client, stopping));
    }

    /// <summary>Returns what to send to the server first, or null after a refusal.</summary>
    private async Task<string?> GreetHttpAsync(Stream client, byte[] first)
    {
        var head = Encoding.Latin1.GetString(first);
        while (!head.EndsWith("\r\n\r\n", StringComparison.Ordinal))
        {
            head += (char)(await ReadAsync(client, 1))[0];
        }

        var expected = $"Proxy-Authorization: Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(login ?? ""))}\r\n";
        if (login is not null && !head.Contains(expected))
        {
            await client.WriteAsync("HTTP/1.1 407 No\r\nProxy-Authenticate: Basic\r\nConnection: close\r\n\r\n"u8.ToArray());
            return null;
        }

        var target = head.Split(' ')[1];
        if (head.StartsWith("CONNECT", StringComparison.Ordinal))
        {
            targets.Enqueue(target.Split(':')[0]);
            await client.WriteAsync("HTTP/1.1 200 OK\r\n\r\n"u8.ToArray());
            return "";
        }

        targets.Enqueue(new Uri(target).Host);
        return head.Replace(expected, "").Replace(target, new Uri(target).PathAndQuery);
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
        targets.Enqueue(byName ? await ReadTextAsync(client) : new IPAddress(await ReadAsync(client, 4)).ToString());
        await ReadAsync(client, 2);
        await client.WriteAsync(new byte[] { 5, 0, 0, 1, 0, 0, 0, 0, 0, 0 });
        return "";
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

        targets.Enqueue(names.Split('\0')[1]);
        var accepted = names.Split('\0')[0] == (login?.Split(':')[0] ?? "");
        await client.WriteAsync(new byte[] { 0, (byte)(accepted ? 90 : 93), 0, 0, 0, 0, 0, 0 });
        return accepted ? "" : null;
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
