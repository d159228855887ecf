using Seine.Fetching;

namespace Seine.Tests.Fetching;

public sealed class PartialBodyTests : FetchingTest
{
    private static readonly Reply Page = Reply.Html(string.Join(' ', Enumerable.Range(0, 100_000)));

    public static TheoryData<string> Codings => ["gzip", "deflate", "raw deflate", "br", "zstd"];

    private FetchRequest LastTry => new(Url("a.test/")) { AcceptsPartial = true };

    [Theory]
    [InlineData("Content-Length: 10\r\n\r\nhalf", "the connection was cut after 4 of the 10 bytes announced")]
    [InlineData("Transfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n", "the connection was cut after 4 bytes")]
    [InlineData("Transfer-Encoding: chunked\r\n\r\n9\r\nhalf", "the connection was cut after 4 bytes")]
    public async Task A_cut_body_is_tried_again_and_then_kept_as_incomplete(string rest, string why)
    {
        Assert.Equal(FetchFailure.Truncated, await FailAsync(Reply.Raw($"HTTP/1.1 200 OK\r\n{rest}")));

        using var response = await GetAsync(LastTry);

        var record = Archived(response).Response;
        Assert.Equal(("half", why), (Text(response.Body), response.Incomplete));
        Assert.Equal(("half", "disconnect"), (Text(record.Http!.Body), record.Field("WARC-Truncated")));
        Assert.Null(record.Http.Header("Content-Length") ?? record.Http.Header("Transfer-Encoding"));
    }

    [Fact]
    public async Task A_length_that_is_too_large_on_a_connection_that_stays_open_ends_at_the_timeout()
    {
        Options = Options with { Timeout = TimeSpan.FromSeconds(1) };
        Web.Add("/", Reply.Scripted(async connection =>
        {
            await connection.WriteAsync("HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nhalf");
            await connection.WaitAsync(Timeout.InfiniteTimeSpan);
        }));

        var earlier = FailAsync("a.test/");
        using var response = await GetAsync(LastTry);

        Assert.Equal(FailureKind.Timeout, (await earlier).Kind);
        Assert.Equal(("half", "time"), (Text(response.Body), response.TruncationCause));
    }

    [Theory]
    [MemberData(nameof(Codings))]
    public async Task Coded_data_that_stops_early_is_decoded_as_far_as_it_goes(string coding)
    {
        var whole = Encode(Page, coding);
        Assert.Equal(FailureKind.Truncated, (await FailAsync(whole with { Body = whole.Body[..^100] })).Kind);

        using var response = await GetAsync(LastTry);

        Assert.InRange(response.Body.Length, 100_000, Page.Body.Length - 1);
        Assert.True(Page.Body.Span.StartsWith(response.Body.Span));
        Assert.Contains("stops before its end", response.Incomplete);
        Assert.Equal(response.Body.Span, Archived(response).Response.Http!.Body.Span);
        Assert.Equal("unspecified", Archived(response).Response.Field("WARC-Truncated"));
    }

    [Theory]
    [InlineData("gzip", 8)]
    [InlineData("gzip", 4)]
    [InlineData("gzip as deflate", 8)]
    [InlineData("deflate", 4)]
    public async Task Data_that_lacks_only_its_checksum_is_whole(string coding, int missing)
    {
        var whole = Encode(Page, coding);

        using var response = await GetAsync(whole with { Body = whole.Body[..^missing] });

        AssertWhole(response);
    }

    [Theory]
    [MemberData(nameof(Codings))]
    public async Task A_length_that_is_too_large_around_complete_coded_data_is_whole(string coding)
    {
        var whole = Encode(Page, coding);

        using var response = await GetAsync(Reply.Scripted(async connection =>
        {
            await connection.WriteAsync(
                $"HTTP/1.1 200 OK\r\nContent-Encoding: {whole.Headers[^1].Value}\r\nContent-Length: {Page.Body.Length}\r\n\r\n");
            await connection.WriteAsync(whole.Body);
        }));

        AssertWhole(response);
        Assert.Null(response.Header("Content-Length"));
    }

    [Fact]
    public async Task A_wrong_checksum_is_never_taken_for_a_missing_one()
    {
        var whole = Encode(Page, "gzip");
        Assert.True((await FailAsync(whole with { Body = (byte[])[.. whole.Body.Span[..^8], .. new byte[8]] })).IsTransient);

        using var response = await GetAsync(LastTry);

        Assert.Contains("damaged", response.Incomplete);
    }

    [Fact]
    public async Task A_response_with_nothing_to_read_stays_a_failure()
    {
        Web.Add("/", Reply.Raw("HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\n"));

        Assert.Equal(FetchFailure.Truncated, await FailAsync(LastTry));
    }

    [Theory]
    [InlineData("Content-Length: 10\r\n\r\n")]
    [InlineData("Content-Encoding: gzip\r\n\r\nMoved")]
    public async Task A_redirect_needs_no_sound_body(string rest)
    {
        using var response = await GetAsync(Reply.Raw($"HTTP/1.1 301 Moved\r\nLocation: /b\r\n{rest}"));

        Assert.Equal(("/b", null), (response.Location, response.Incomplete));
    }

    private static void AssertWhole(Response response)
    {
        var record = Archived(response).Response;
        Assert.Equal(Page.Body.Span, response.Body.Span);
        Assert.Equal(Page.Body.Span, record.Http!.Body.Span);
        Assert.Null(response.Incomplete ?? record.Field("WARC-Truncated"));
    }
}
