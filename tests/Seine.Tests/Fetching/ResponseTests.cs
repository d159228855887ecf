using Seine.Fetching;

namespace Seine.Tests.Fetching;

public sealed class ResponseTests : FetchingTest
{
    [Fact]
    public async Task The_heads_are_the_bytes_on_the_wire()
    {
        const string Head =
            "HTTP/1.1 200 Fine\r\ncontent-TYPE:  Text/HTML ; charset=x\r\nX: 1\r\nContent-Length: 2\r\nx: 2\r\n\r\n";
        Web.Add("/a/%7e/b?q=%zz|", Reply.Raw($"HTTP/1.1 103 Early Hints\r\nLink: </x>\r\n\r\n{Head}hi"));

        using var response = await GetAsync("a.test/a/%7e/b?q=%zz|");

        Assert.Equal(Head, Text(response.ResponseHead));
        Assert.Equal(Web.Requests[0].Head, Text(response.RequestHead));
        Assert.Equal(("text/html", "hi"), (response.MediaType, Text(response.Body)));
        Assert.Equal(["1", "2"], response.Headers("X"));
    }

    [Theory]
    [InlineData("HTTP/1.1 200 OK\nA: b\n\nhi")]
    [InlineData("HTTP/2.0  200OK\r\nA: b\r\n\r\nhi")]
    [InlineData("HTTP/1.1 200\r\nA:b\r\nEmpty:\r\n\r\nhi")]
    [InlineData("HTTP/1.0 200 OK\r\nFolded: x\r\n y\r\nA : b\r\n\r\nhi")]
    [InlineData("HTTP/1.1 200 OK\r\nA: b\r\nContent-Encoding: UTF-8\r\n\r\nhi")]
    [InlineData("HTTP/1.1 200 OK\r\nA: b\r\nContent-Length: 2\r\nContent-Length: 2\r\n\r\nhi there")]
    [InlineData("HTTP/1.1 200 OK\r\nno colon\r\nLast Modified: x\r\n: y\r\nA: b\r\n\r\nhi")]
    [InlineData("\r\nHTTP/1.1 200 OK\r\nA: b\r\nContent-Length: 2, 2\r\n\r\nhi\r\n")]
    [InlineData("HTTP/1.1 200 OK\r\nA: b\r\nContent-Length: two\r\n\r\nhi")]
    [InlineData("HTTP/1.1 200 OK\r\nA: b\r\nTransfer-Encoding: chunked\r\n\r\n2\nhi\n0\n")]
    public async Task Sloppy_responses_are_read(string raw)
    {
        using var response = await GetAsync(Reply.Raw(raw));

        Assert.Equal(("b", "hi"), (response.Header("a"), Text(response.Body)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Chunking_is_undone_and_no_longer_claimed(int size)
    {
        using var response = await GetAsync(Reply.Html("one body") with { ChunkSize = size });

        Assert.Equal("one body", Text(response.Payload));
        Assert.Null(response.Header("Transfer-Encoding"));
        Assert.Equal("chunked", response.Header("X-Crawler-Transfer-Encoding"));
    }

    [Fact]
    public async Task A_redirect_is_reported_and_not_followed()
    {
        using var response = await GetAsync(Reply.Redirect("..\\café"));

        Assert.Equal((302, "..\\café"), (response.Status, response.Location));
        Assert.Single(Web.Requests);
    }

    [Theory]
    [InlineData("7", 7)]
    [InlineData("99999999999999999999999", int.MaxValue)]
    [InlineData("Wed, 21 Oct 2015 07:30:00 GMT", 120)]
    [InlineData("Wed, 21 Oct 2015 07:00:00 GMT", 0)]
    [InlineData("soon", null)]
    [InlineData("NaN", null)]
    public async Task Retry_After_is_seconds_or_a_date_on_the_servers_clock(string value, int? seconds)
    {
        using var response = await GetAsync(
            new Reply(429).With("Date", "Wed, 21 Oct 2015 07:28:00 GMT").With("Retry-After", value));

        Assert.Equal(seconds, response.RetryAfter?.TotalSeconds);
    }

    [Fact]
    public async Task Validators_are_sent_unless_they_would_break_the_request()
    {
        Web.Add("/", Reply.Raw("HTTP/1.1 304 Not Modified\r\nContent-Encoding: gzip\r\nContent-Length: 99999999999\r\n\r\n"));

        using var response = await GetAsync(new FetchRequest(Url("a.test/")) { ETag = "W/\"1\"", LastModified = "x\r\nEvil: 1" });

        Assert.Equal(304, response.Status);
        Assert.Equal("W/\"1\"", Web.Requests[0].Header("If-None-Match"));
        Assert.DoesNotContain("Evil", Web.Requests[0].Head);
    }

    [Fact]
    public async Task An_unwanted_media_type_is_refused_before_its_body()
    {
        Web.Add("/", Reply.Drip(TimeSpan.FromHours(1)));

        var failure = await FailAsync(new FetchRequest(Url("a.test/")) { WantsMediaType = type => type != "text/html" });

        Assert.Equal(new(FailureKind.MediaType, "its media type, text/html, is not wanted"), failure);
    }

    [Theory]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Le")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nhalf")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n")]
    public async Task A_cut_response_is_a_failure(string raw) =>
        Assert.Equal(FetchFailure.Truncated, await FailAsync(Reply.Raw(raw)));

    [Fact]
    public async Task Two_different_lengths_are_a_failure()
    {
        var failure = await FailAsync(Reply.Raw("HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nhi"));

        Assert.Equal("the response gives two different lengths", failure.Detail);
    }

    [Theory]
    [InlineData("SSH-2.0-OpenSSH\r\n\r\n")]
    [InlineData("HTTP/1.1 20 OK\r\n\r\n")]
    [InlineData("HTTP/1.\n\n")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nffffffffffffffff\r\n")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nlonger\r\n0\r\n\r\n")]
    [InlineData("HTTP/1.1 101 Switching Protocols\r\n\r\n")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nsecret\r\n")]
    public async Task What_is_not_HTTP_is_a_failure_that_quotes_nothing(string raw) =>
        Assert.Equal(FetchFailure.NotHttp, await FailAsync(Reply.Raw(raw)));

    [Theory]
    [InlineData("HTTP/1.1 200 OK\r\n", "X-Padding: 0123456789\r\n")]
    [InlineData("HTTP/1.1 200 OK\r\nX: ", "0123456789")]
    [InlineData("", "\r\n")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n", "Trailer: 0123456789\r\n")]
    [InlineData("", "HTTP/1.1 100 Continue\r\n\r\n")]
    public async Task Endless_headers_are_refused(string start, string repeated)
    {
        var failure = await FailAsync(Reply.Scripted(async connection =>
        {
            await connection.WriteAsync(start);
            while (true)
            {
                await connection.WriteAsync(string.Concat(Enumerable.Repeat(repeated, 1000)));
            }
        }));

        Assert.Equal(new(FailureKind.TooLarge, "the response's headers are larger than 256 KiB"), failure);
    }
}
