using System.Text;
using Microsoft.Extensions.Time.Testing;
using Seine.Fetching;
using Seine.Urls;

namespace Seine.Tests.Fetching;

public sealed class CookieTests : IDisposable
{
    private const string Saved = "# Netscape HTTP Cookie File\n\n#HttpOnly_.a.test\tTRUE\t/\tTRUE\t4102444800\tid\tx y\n" +
        "www.a.test\tFALSE\t/\tFALSE\t0\tempty\t\nwww.a.test\tFALSE\t/\tFALSE\t1\texpired\t1\n";

    private static readonly WebUrl Page = WebUrl.Parse("https://www.a.co.uk/docs/page");

    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero));
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "http://www.a.co.uk/docs", true)]
    [InlineData("", "https://www.a.co.uk/docs2", false)]
    [InlineData("; path=/", "https://www.a.co.uk/", true)]
    [InlineData("; path=/", "https://x.www.a.co.uk/", false)]
    [InlineData("; Domain=.A.co.uk", "https://shop.a.co.uk/docs/", true)]
    [InlineData("; Domain=co.uk", "https://www.a.co.uk/docs/", false)]
    [InlineData("; Domain=b.co.uk", "https://b.co.uk/docs/", false)]
    [InlineData("; Secure", "http://www.a.co.uk/docs/", false)]
    [InlineData("; Max-Age=0", "https://www.a.co.uk/docs/", false)]
    [InlineData("; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:00 GMT", "https://www.a.co.uk/docs/", true)]
    [InlineData("; Expires=Monday, 01-Jan-70 00:00:01 GMT", "https://www.a.co.uk/docs/", false)]
    [InlineData("; Expires=Sun Nov  6 08:49:37 1994", "https://www.a.co.uk/docs/", false)]
    [InlineData("; Expires=Fri, 01 Jan 2100 00:00:00 GMT", "https://www.a.co.uk/docs/", true)]
    public void A_cookie_goes_where_its_attributes_say(string attributes, string url, bool sent)
    {
        var jar = new CookieJar([], clock);
        jar.Store(Page, [$"a=1{attributes}"]);

        Assert.Equal(sent ? "a=1" : null, jar.HeaderFor(WebUrl.Parse(url), []));
    }

    [Fact]
    public void Storing_tells_whether_anything_changed()
    {
        var jar = new CookieJar([], clock);

        Assert.Equal(
            [true, false, true, true, false, false],
            new[] { "a=1", "a=1", "a=2", "a=; Max-Age=0", "a=; Max-Age=0", "junk" }.Select(header => jar.Store(Page, [header])));
    }

    [Fact]
    public void The_jar_is_bounded_and_keeps_the_users_own()
    {
        var (jar, filler) = (new CookieJar([new Cookie("mine", "1", Page.Host)], clock), new string('x', 4000));
        for (var n = 0; n < 3000; n++)
        {
            jar.Store(WebUrl.Parse($"http://h{n}.test/"), [$"a={filler}"]);
            jar.Store(WebUrl.Parse("http://greedy.test/"), [$"c{n}={filler}"]);
        }

        Assert.Null(jar.HeaderFor(WebUrl.Parse("http://h0.test/"), []));
        Assert.NotNull(jar.HeaderFor(WebUrl.Parse("http://h2999.test/"), []));
        Assert.InRange(jar.HeaderFor(WebUrl.Parse("http://greedy.test/"), [])!.Length, 4000, 32 << 10);
        Assert.Equal("mine=1", jar.HeaderFor(Page, []));
    }

    [Theory]
    [InlineData("utf-8", false, "\n", "\t")]
    [InlineData("utf-8", true, "\r\n", "\t")]
    [InlineData("utf-8", false, " \r", "    ")]
    [InlineData("utf-16", true, "\r\n", "\t")]
    [InlineData("utf-16BE", false, "\n", "\t")]
    public void A_cookie_file_reads_the_same_however_it_was_saved(string charset, bool mark, string lineEnd, string tab)
    {
        var text = (mark ? "\uFEFF" : "") + Saved.Replace("\n", lineEnd).Replace("\t", tab);
        File.WriteAllBytes(folder["c"], Encoding.GetEncoding(charset).GetBytes(text));

        var jar = new CookieJar(CookieFile.Read(folder["c"]), clock);

        Assert.Equal("id=x y; empty=", jar.HeaderFor(WebUrl.Parse("https://www.a.test/"), []));
        Assert.Null(jar.HeaderFor(WebUrl.Parse("http://a.test/"), []));
    }

    [Fact]
    public void A_bad_line_is_named_and_not_quoted()
    {
        File.WriteAllText(folder["c"], Saved + "{\"name\": \"id\", \"value\": \"secret\"}");

        var message = Assert.Throws<InputException>(() => CookieFile.Read(folder["c"])).Message;

        Assert.StartsWith("Line 6 of", message);
        Assert.DoesNotContain("secret", message);
    }

    [Fact]
    public void A_missing_or_empty_file_is_bad_input()
    {
        File.WriteAllText(folder["empty"], "# Netscape HTTP Cookie File\n");

        Assert.Throws<InputException>(() => CookieFile.Read(folder["none"]));
        Assert.Throws<InputException>(() => CookieFile.Read(folder["empty"]));
    }
}
