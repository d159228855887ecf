using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Seine.Testing;

/// <summary>An HTTP and SOCKS5 proxy that leads to one <see cref="SimulatedWeb"/>, whatever host it is asked for.</summary>
public sealed class SimulatedProxy : IDisposable
{
    private readonly ConcurrentQueue<string> _targets = new();
    private readonly LoopbackServer _server;
    private readonly SimulatedWeb _web;
    private readonly string? _login;

    /// <param name="login">The <c>user:password</c> that it demands.</param>
    public SimulatedProxy(SimulatedWeb web, string? login = null)
    {
        (_web, _login) = (web, login);
        _server = new LoopbackServer(ServeAsync);
    }

    public string Authority => $"127.0.0.1:{_server.Port}";

    /// <summary>The host of each connection that it passed on.</summary>
    public IReadOnlyList<string> Targets => [.. _targets];

    public void Dispose() => _server.Dispose();

    private async Task ServeAsync(Socket socket, int number, CancellationToken stopping)
    {
        await using var client = new NetworkStream(socket);
        var first = await ReadAsync(client, 1);
        if (await (first[0] == 5 ? GreetSocksAsync(client) : GreetHttpAsync(client, first)) is not { } opening)
        {
            return;
        }

        using var server = new TcpClient();
        await server.ConnectAsync(IPAddress.Loopback, _web.Port, stopping);
        await server.GetStream().WriteAsync(Encoding.Latin1.GetBytes(opening), stopping);
        await Task.WhenAny(client.CopyToAsync(server.GetStream(), stopping), server.GetStream().CopyToAsync(client, stopping));
    }

    /// <summary>Returns what to send to the server first, or null after a refusal.</summary>
    private async Task<string?> GreetHttpAsync(Stream client, byte[] first)
    {
        var head = Encoding.Latin1.GetString(first);
        while (!head.EndsWith("\r\n\r\n", StringComparison.Ordinal))
        {
            head += (char)(await ReadAsync(client, 1))[0];
        }

        var login = $"Proxy-Authorization: Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(_login ?? ""))}\r\n";
        if (_login is not null && !head.Contains(login))
        {
            await client.WriteAsync("HTTP/1.1 407 No\r\nProxy-Authenticate: Basic\r\nConnection: close\r\n\r\n"u8.ToArray());
            return null;
        }

        var target = head.Split(' ')[1];
        if (head.StartsWith("CONNECT", StringComparison.Ordinal))
        {
            _targets.Enqueue(target.Split(':')[0]);
            await client.WriteAsync("HTTP/1.1 200 OK\r\n\r\n"u8.ToArray());
            return "";
        }

        _targets.Enqueue(new Uri(target).Host);
        return head.Replace(login, "").Replace(target, new Uri(target).PathAndQuery);
    }

    private async Task<string?> GreetSocksAsync(Stream client)
    {
        await ReadTextAsync(client);
        await client.WriteAsync(new byte[] { 5, (byte)(_login is null ? 0 : 2) });
        if (_login is not null)
        {
            await ReadAsync(client, 1);
            var accepted = $"{await ReadTextAsync(client)}:{await ReadTextAsync(client)}" == _login;
            await client.WriteAsync(new byte[] { 1, (byte)(accepted ? 0 : 1) });
            if (!accepted)
            {
                return null;
            }
        }

        var byName = (await ReadAsync(client, 4))[3] == 3;
        _targets.Enqueue(byName ? await ReadTextAsync(client) : new IPAddress(await ReadAsync(client, 4)).ToString());
        await ReadAsync(client, 2);
        await client.WriteAsync(new byte[] { 5, 0, 0, 1, 0, 0, 0, 0, 0, 0 });
        return "";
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
