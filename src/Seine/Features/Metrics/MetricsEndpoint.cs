using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Seine.Metrics;

/// <summary>Answers every HTTP request on a port with the metrics, for Prometheus to scrape.</summary>
internal sealed class MetricsEndpoint : IDisposable
{
    private const int LongestRequest = 8_192;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly TcpListener listener;
    private readonly PrometheusText metrics;

    /// <param name="address">A port, which is then on loopback, or an IP address and a port.</param>
    /// <exception cref="InputException">The address cannot be read, or cannot be listened on.</exception>
    public MetricsEndpoint(string address, Action<string>? notify)
    {
        var whole = address.All(char.IsAsciiDigit) ? $"127.0.0.1:{address}" : address.Replace("localhost:", "127.0.0.1:");
        listener = IPEndPoint.TryParse(whole, out var endpoint) && whole.EndsWith($":{endpoint.Port}", StringComparison.Ordinal)
            ? new TcpListener(endpoint)
            : throw new InputException(
                $"CrawlOptions.Metrics: '{address}' is neither a port nor an address and a port, such as 0.0.0.0:9464.");
        try
        {
            listener.Start();
        }
        catch (SocketException e)
        {
            throw new InputException(
                $"CrawlOptions.Metrics: cannot listen on {endpoint} ({e.Message}). Choose another port.", e);
        }

        metrics = new PrometheusText();
        _ = Task.Run(AcceptAsync);
        notify?.Invoke($"Metrics: http://{listener.LocalEndpoint}/metrics");
    }

    public void Dispose()
    {
        listener.Dispose();
        metrics.Dispose();
    }

    // Disposal ends this by making the listener throw.
    private async Task AcceptAsync()
    {
        while (true)
        {
            try
            {
                _ = AnswerAsync(await listener.AcceptSocketAsync());
            }
            catch (SocketException)
            {
                await Task.Delay(100);
            }
        }
    }

    private async Task AnswerAsync(Socket socket)
    {
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        using var deadline = new CancellationTokenSource(Patience);
        var request = new byte[LongestRequest];
        for (var length = 0; request.AsSpan(0, length).IndexOf("\r\n\r\n"u8) < 0;)
        {
            length += await stream.ReadAtLeastAsync(request.AsMemory(length), 1, throwOnEndOfStream: true, deadline.Token);
        }

        var body = metrics.ToString();
        var head = "HTTP/1.1 200 OK\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\nConnection: close\r\n";
        await stream.WriteAsync(
            Encoding.UTF8.GetBytes($"{head}Content-Length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}"), deadline.Token);
    }
}
