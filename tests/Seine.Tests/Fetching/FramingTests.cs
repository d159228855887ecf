using System.Text;
using Seine.Fetching;

namespace Seine.Tests.Fetching;

/// <summary>Holds our reading of HTTP/1.1 to that of .NET's own client.</summary>
public sealed class FramingTests
{
    [Fact]
    public async Task Seeded_responses_whole_or_cut_and_in_any_pieces_read_as_the_library_reads_them()
    {
        var (random, whole) = (new Random(1), 0);
        for (var round = 0; round < 1_500; round++)
        {
            var (head, body, trailers) = Compose(random);
            var raw = random.Next(4) > 0 ? head + body + trailers : (head + body)[..random.Next(head.Length + body.Length)];
            var mostARead = 1 << random.Next(raw.Length > 5_000 ? 8 : 0, 16);

            var ours = await OursAsync(new Wire(raw, mostARead));

            Assert.Equal(await LibrarysAsync(new Wire(raw, mostARead)), ours);
            whole += ours is null ? 0 : 1;
        }

        Assert.InRange(whole, 1_000, 1_400);
    }

    private static (string Head, string Body, string Trailers) Compose(Random random)
    {
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        var (line, content) = (Any("\r\n", "\r\n", "\n"), random.GetString("ab0\r\n;", random.Next(1 << random.Next(17))));
        var head = Any("", "", $"HTTP/1.1 100 Continue{line}{line}", $"HTTP/1.1 103 Hints{line}Link: </a>{line}{line}")
            + $"HTTP/1.{Any("0", "1")} {Any("200 OK", "200", "404 Not Found", "500 ", "204 None", "304 Same")}{line}"
            + Any("", $"X-Long: {new string('x', random.Next(40_000))}{line}", $"X-Folded: a{line}\tb{line}");
        var chunks = content.Chunk(random.Next(1, 1 << random.Next(6, 16))).Select(chunk =>
            $"{Any("", "00")}{chunk.Length.ToString(Any("x", "X"), null)}{Any("", "", " ", ";a=b")}\r\n{new string(chunk)}\r\n");
        return random.Next(3) switch
        {
            0 => (head + line, content, ""),
            1 => ($"{head}{Any("Content-Length: ", "content-length:")}{content.Length}{Any("", " ")}{line}{line}", content, ""),
            _ => ($"{head}{Any("", $"Content-Length: 3{line}")}Transfer-Encoding: {Any("chunked", "Chunked")}{line}{line}",
                $"{string.Concat(chunks)}0\r\n", Any("\r\n", "Expires: 0\r\n\r\n")),
        };
    }

    private static async Task<(int, string)?> OursAsync(Wire wire)
    {
        using var timer = new RequestTimer(new FetchOptions(), TimeProvider.System);
        await using var response = new ResponseStream(wire, timer);
        try
        {
            await wire.WriteAsync(ReadOnlyMemory<byte>.Empty);
            await response.ReadHeadAsync();
            return (response.Status, await new StreamReader(response).ReadToEndAsync());
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    private static async Task<(int, string)?> LibrarysAsync(Wire wire)
    {
        using var client = new HttpClient(new SocketsHttpHandler { ConnectCallback = (_, _) => new(wire), UseProxy = false });
        try
        {
            using var response = await client.GetAsync("http://a.test/");
            return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    /// <summary>Answers once it has been written to.</summary>
    private sealed class Wire(string answer, int mostARead) : MemoryStream(Encoding.ASCII.GetBytes(answer))
    {
        private readonly TaskCompletionSource asked = new();

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            await asked.Task;
            return CanRead ? Read(buffer.Span[..Math.Min(buffer.Length, mostARead)]) : 0;
        }

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            asked.TrySetResult();
            return default;
        }
    }
}
