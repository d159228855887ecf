using System.Collections.Concurrent;
using System.Globalization;
using System.Net.Sockets;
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

    public static LoopbackServer Smtp(ConcurrentQueue<string> messages) => Serve(async (reader, writer) =>
    {
        await writer.WriteAsync("220 ready\r\n");
        while (await reader.ReadLineAsync() is { } command)
        {
            if (command == "DATA")
            {
                await writer.WriteAsync("354 go on\r\n");
                messages.Enqueue(await ReadUntilAsync(reader, ".") ?? "");
            }

            await writer.WriteAsync(command == "QUIT" ? "221 bye\r\n" : "250 ok\r\n");
        }
    });

    private static LoopbackServer Serve(Func<StreamReader, StreamWriter, Task> talk) => new(async (socket, _, _) =>
    {
        await using var stream = new NetworkStream(socket);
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
