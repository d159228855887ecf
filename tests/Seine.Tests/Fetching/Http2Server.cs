using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Seine.Tests.Fetching;

/// <summary>Kestrel's HTTP/2, behind a TLS front that turns other clients down in a chosen way.</summary>
internal sealed class Http2Server : IAsyncDisposable
{
    private static readonly SslStreamCertificateContext Certificate =
        SslStreamCertificateContext.Create(TestCertificate.For("a.test"), null, offline: true);

    private readonly WebApplication kestrel;
    private readonly LoopbackServer front;
    private readonly string? refusal;
    private CancellationTokenSource hangUp = new();

    /// <param name="refusal">What a client that does not offer HTTP/2 is sent. Null sends it the alert of TLS.</param>
    private Http2Server(WebApplication kestrel, string? refusal) =>
        (this.kestrel, this.refusal, front) = (kestrel, refusal, new LoopbackServer(ServeAsync));

    public int Port => front.Port;

    public int Connections => front.Connections;

    public int OpenConnections => front.OpenConnections;

    public static async Task<Http2Server> StartAsync(RequestDelegate answer, string? refusal = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(options =>
        {
            options.AllowAlternateSchemes = true;
            options.RequestHeaderEncodingSelector = options.ResponseHeaderEncodingSelector = _ => Encoding.Latin1;
            options.Listen(IPAddress.Loopback, 0, endpoint => endpoint.Protocols = HttpProtocols.Http2);
        });
        var kestrel = builder.Build();
        kestrel.Run(answer);
        await kestrel.StartAsync();
        return new(kestrel, refusal);
    }

    /// <summary>Closes the connections that are open.</summary>
    public void HangUp() => Interlocked.Exchange(ref hangUp, new()).Cancel();

    public async ValueTask DisposeAsync()
    {
        front.Dispose();
        hangUp.Dispose();
        await kestrel.DisposeAsync();
    }

    private async Task ServeAsync(Socket socket, int number, CancellationToken stopping)
    {
        var hello = new byte[4096];
        var length = await socket.ReceiveAsync(hello, SocketFlags.Peek, stopping);
        var offersHttp2 = hello.AsSpan(0, length).IndexOf("\u0002h2\b"u8) >= 0;
        if (!offersHttp2 && refusal is null)
        {
            const byte NoApplicationProtocol = 120;
            await socket.ReceiveAsync(hello, stopping);
            await socket.SendAsync(new byte[] { 21, 3, 3, 0, 2, 2, NoApplicationProtocol }, stopping);
            return;
        }

        await using var client = new SslStream(new NetworkStream(socket));
        var options = new SslServerAuthenticationOptions
        {
            ServerCertificateContext = Certificate,
            ApplicationProtocols = offersHttp2 ? [SslApplicationProtocol.Http2] : null,
        };
        await client.AuthenticateAsServerAsync(options, stopping);
        if (!offersHttp2)
        {
            _ = await client.ReadAsync(hello, stopping);
            await client.WriteAsync(Encoding.Latin1.GetBytes(refusal!), stopping);
            await client.ShutdownAsync();
            return;
        }

        using var onward = new TcpClient { NoDelay = true };
        await onward.ConnectAsync(IPAddress.Loopback, new Uri(kestrel.Urls.Single()).Port, stopping);
        var server = onward.GetStream();
        await Task.WhenAny(client.CopyToAsync(server, stopping), server.CopyToAsync(client, hangUp.Token));
    }
}
