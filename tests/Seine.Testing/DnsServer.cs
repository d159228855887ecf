using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Seine.Testing;

/// <summary>What a name has: addresses, or with none a response code such as 3, for no such name.</summary>
public sealed record DnsReply(int Code, params string[] Addresses)
{
    public int Ttl { get; init; } = 300;

    /// <summary>Questions about its IPv6 addresses get no answer.</summary>
    public bool DropsIpv6 { get; init; }
}

/// <summary>A name server on a free UDP port of 127.0.0.1. A name for which the function gives null gets no answer.</summary>
public sealed class DnsServer : IDisposable
{
    private const int HeaderLength = 12;

    private readonly UdpClient socket = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly ConcurrentQueue<string> asked = new();

    public DnsServer(Func<string, DnsReply?> answer)
    {
        EndPoint = (IPEndPoint)socket.Client.LocalEndPoint!;
        _ = Task.Run(() => ServeAsync(answer));
    }

    public IPEndPoint EndPoint { get; }

    /// <summary>The names whose IPv4 addresses were asked for, in order.</summary>
    public IReadOnlyList<string> Asked => [.. asked];

    public void Dispose() => socket.Dispose();

    private static byte[] Response(byte[] question, DnsReply reply, bool isIpv6)
    {
        var addresses = reply.Addresses.Select(text => IPAddress.Parse(text).GetAddressBytes())
            .Where(bytes => bytes.Length == (isIpv6 ? 16 : 4)).ToList();
        byte[] ttl = [0, (byte)(reply.Ttl >> 16), (byte)(reply.Ttl >> 8), (byte)reply.Ttl];
        return
        [
            question[0], question[1], 0x81, (byte)(0x80 | reply.Code), 0, 1, 0, (byte)addresses.Count, 0, 0, 0, 0,
            .. question[HeaderLength..],
            .. addresses.SelectMany(bytes =>
                (byte[])[0xC0, HeaderLength, .. question[^4..], .. ttl, 0, (byte)bytes.Length, .. bytes]),
        ];
    }

    private async Task ServeAsync(Func<string, DnsReply?> answer)
    {
        while (true)
        {
            var query = await socket.ReceiveAsync();
            var (bytes, labels, at) = (query.Buffer, new List<string>(), HeaderLength);
            for (; bytes[at] > 0; at += bytes[at] + 1)
            {
                labels.Add(Encoding.ASCII.GetString(bytes, at + 1, bytes[at]));
            }

            var (name, isIpv6) = (string.Join('.', labels), bytes[at + 2] == 28);
            if (!isIpv6)
            {
                asked.Enqueue(name);
            }

            if (answer(name) is { } reply && !(isIpv6 && reply.DropsIpv6))
            {
                await socket.SendAsync(Response(bytes[..(at + 5)], reply, isIpv6), query.RemoteEndPoint);
            }
        }
    }
}
