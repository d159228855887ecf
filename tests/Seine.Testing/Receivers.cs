using System.Collections.Concurrent;
using System.Globalization;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Seine.Testing;

/// <summary>Servers on loopback that take alerts, and keep each message as it came over the wire.</summary>
public static class Receivers
{
    /// <param name="answer">Gives the status for a request.</param>
    public static LoopbackServer Webhook(ConcurrentQueue<(string Head, string Body)> posts, Func<int> answer) =>
        Serve(async (reader, writer) =>
    {
        while (await ReadUntilAsync(reader, "") is { } head)
        {
            var body = new char[int.Parse(head.Split("Content-Length: ")[1].Split('\n')[0], CultureInfo.InvariantCulture)];
            await reader.ReadBlockAsync(body);
            posts.Enqueue((head, Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(body))));
            await writer.WriteAsync($"HTTP/1.1 {answer()} X\r\nContent-Length: 0\r\n\r\n");
        }
    });

    /// <param name="answer">May give the answer to a command, or to the dot that ends a message. Null means yes.</param>
    /// <param name="certificate">With one, it starts with TLS.</param>
    public static LoopbackServer Smtp(
        ConcurrentQueue<string> messages, Func<string, Task<string?>?>? answer = null, X509Certificate2? certificate = null) =>
        Serve(async (reader, writer) =>
    {
        await writer.WriteAsync("220 ready\r\n");
        while (await reader.ReadLineAsync() is { } command)
        {
            if (command == "DATA")
            {
                await writer.WriteAsync("354 go on\r\n");
                messages.Enqueue(await ReadUntilAsync(reader, ".") ?? "");
                command = ".";
            }

            var given = answer?.Invoke(command) is { } coming ? await coming : null;
            await writer.WriteAsync($"{given ?? (command == "QUIT" ? "221 bye" : "250 ok")}\r\n");
        }
    }, certificate);

    private static LoopbackServer Serve(Func<StreamReader, StreamWriter, Task> talk, X509Certificate2? certificate = null) =>
        new(async (socket, _, _) =>
    {
        await using Stream stream = certificate is null ? new NetworkStream(socket) : new SslStream(new NetworkStream(socket));
        await ((stream as SslStream)?.AuthenticateAsServerAsync(certificate!) ?? Task.CompletedTask);
        await talk(new StreamReader(stream, Encoding.Latin1), new StreamWriter(stream) { AutoFlush = true });
    });

    private static async Task<string?> ReadUntilAsync(StreamReader reader, string lastLine)
    {
        var text = new StringBuilder();
        for (string? line; (line = await reader.ReadLineAsync()) != lastLine; text.Append(line).Append('\n'))
        {
            if (line is null)
            {
                return null;
            }
        }

        return text.ToString();
    }
}
