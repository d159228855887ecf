using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Seine.Cli.Demo;

/// <summary>Serves the demo site on loopback, one request a connection.</summary>
internal sealed class DemoServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public DemoServer()
    {
        listener.Start();
        Url = $"http://{listener.LocalEndpoint}/";
        _ = Task.Run(AcceptAsync);
    }

    public string Url { get; }

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        // Disposal ends this by making the listener throw.
        while (true)
        {
            _ = AnswerAsync(await listener.AcceptTcpClientAsync());
        }
    }

    private static async Task AnswerAsync(TcpClient client)
    {
        using (client)
        {
            using var request = new StreamReader(client.GetStream());
            var path = (await request.ReadLineAsync())?.Split(' ').ElementAtOrDefault(1) ?? "/";
            while (await request.ReadLineAsync() is [_, ..])
            {
            }

            var (status, headers, body) = DemoSite.Answer(path);
            var head = $"HTTP/1.1 {status} {(HttpStatusCode)status}\r\n{headers}\r\n"
                + $"Content-Length: {Encoding.UTF8.GetByteCount(body)}\r\n";
            await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes($"{head}Connection: close\r\n\r\n{body}"));
        }
    }
}
