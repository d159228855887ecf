using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Seine.Testing;

/// <summary>
/// Any number of HTTP/1.1 hosts on one free loopback port, which speaks both plain HTTP and TLS. Pages are named by host and
/// path, <c>a.test/docs?page=2</c>; a name that starts with a slash stands for that path on every host.
/// </summary>
public sealed class SimulatedWeb : IDisposable, IAsyncDisposable
{
    private const byte TlsHandshake = 0x16;
    private static readonly Lazy<X509Certificate2> DefaultCertificate = new(() => TestCertificate.For("a.test"));

    private readonly ConcurrentDictionary<string, Func<ServedRequest, Reply>> pages = new();
    private readonly ConcurrentQueue<ServedRequest> log = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly LoopbackServer server;
    private SslStreamCertificateContext? context;
    private int requestCount;

    /// <param name="addresses">Listens on 127.0.0.1 to 127.0.0.N. Hosts under <c>ip7.test</c> resolve to 127.0.0.7.</param>
    public SimulatedWeb(int addresses = 1)
    {
        server = new LoopbackServer(ServeAsync, addresses);
        Resolve = [.. Enumerable.Range(2, addresses - 1).Select(n => $"*.ip{n}.test=127.0.0.{n}"), "*.test=127.0.0.1"];
    }

    public int Port => server.Port;

    /// <summary>The <c>--resolve</c> rules that lead here.</summary>
    public IReadOnlyList<string> Resolve { get; }

    /// <summary>Answers whatever is not registered, so that a million pages cost no memory.</summary>
    public Func<ServedRequest, Reply> Fallback { get; set; } = _ => Reply.NotFound;

    /// <summary>Shown to TLS clients. By default it is self-signed, for <c>a.test</c>.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>Limits its TLS to version 1.2 with these suites.</summary>
    public IReadOnlyList<TlsCipherSuite>? Suites { get; set; }

    /// <summary>Turn off for runs too long to log.</summary>
    public bool KeepsLog { get; init; } = true;

    /// <summary>Every request so far, in order of arrival.</summary>
    public IReadOnlyList<ServedRequest> Requests => [.. log];

    public int RequestCount => Volatile.Read(ref requestCount);

    public int Connections => server.Connections;

    public int OpenConnections => server.OpenConnections;

    /// <summary>The URL of a page: <c>a.test/x</c> gives <c>http://a.test:PORT/x</c>.</summary>
    public string Url(string page, string scheme = "http") =>
        page.IndexOf('/') is >= 0 and var slash ? $"{scheme}://{page[..slash]}:{Port}{page[slash..]}" : Url(page + "/", scheme);

    public SimulatedWeb Add(string page, string html) => Add(page, Reply.Html(html));

    /// <summary>Registers or replaces a page. Several replies are given in turn, and the last for ever.</summary>
    public SimulatedWeb Add(string page, params Reply[] replies)
    {
        var turn = -1;
        return Add(page, _ => replies[Math.Min(Interlocked.Increment(ref turn), replies.Length - 1)]);
    }

    public SimulatedWeb Add(string page, Func<ServedRequest, Reply> handler)
    {
        pages[page] = handler;
        return this;
    }

    public void Dispose() => server.Dispose();

    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task ServeAsync(Socket socket, int number, CancellationToken stopping)
    {
        var address = ((IPEndPoint)socket.LocalEndPoint!).Address;
        await using var stream = await OpenAsync(socket, stopping);
        var connection = new ServedConnection(socket, stream, stopping);
        while (await connection.ReadHeadAsync() is { } head)
        {
            var request = new ServedRequest(head, number, address, stream is SslStream, clock.Elapsed);
            Interlocked.Increment(ref requestCount);
            if (KeepsLog)
            {
                log.Enqueue(request);
            }

            var reply = (pages.GetValueOrDefault(request.Page) ?? pages.GetValueOrDefault(request.Path) ?? Fallback)(request);
            try
            {
                await connection.WaitAsync(reply.Latency);
                await (reply.Script?.Invoke(connection) ?? Task.CompletedTask);
            }
            finally
            {
                request.Ended = clock.Elapsed;
            }

            if (reply.Script is not null)
            {
                await (stream is SslStream secure && socket.Connected ? secure.ShutdownAsync() : Task.CompletedTask);
                return;
            }

            await connection.WriteAsync(connection.Serialize(reply));
        }
    }

    private async Task<Stream> OpenAsync(Socket socket, CancellationToken stopping)
    {
        var first = new byte[1];
        await socket.ReceiveAsync(first, SocketFlags.Peek, stopping);
        var plain = new NetworkStream(socket, ownsSocket: true);
        if (first[0] != TlsHandshake)
        {
            return plain;
        }

        var secure = new SslStream(plain);
        var options = new SslServerAuthenticationOptions
        {
            ServerCertificateContext = context ??=
                SslStreamCertificateContext.Create(Certificate ?? DefaultCertificate.Value, null, offline: true),
        };
        if (Suites is not null && !OperatingSystem.IsWindows())
        {
            (options.EnabledSslProtocols, options.CipherSuitesPolicy) = (SslProtocols.Tls12, new(Suites));
        }

        await secure.AuthenticateAsServerAsync(options, stopping);
        return secure;
    }
}
