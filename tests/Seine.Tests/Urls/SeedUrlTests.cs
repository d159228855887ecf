using Seine.Urls;

namespace Seine.Tests.Urls;

public sealed class SeedUrlTests
{
    [Theory]
    [InlineData("HTTP://A.test/Docs#top", "http://a.test/Docs", false)]
    [InlineData(" <https://a.test/x y>\u00A0", "https://a.test/x%20y", false)]
    [InlineData("http://intranet", "http://intranet/", false)]
    [InlineData("a.test", "https://a.test/", true)]
    [InlineData("\"a.test:8080/x?next=http://b.test\"", "https://a.test:8080/x?next=http://b.test", true)]
    [InlineData("//a.test/x", "https://a.test/x", true)]
    [InlineData("Bücher.test", "https://xn--bcher-kva.test/", true)]
    [InlineData("localhost:3000", "https://localhost:3000/", true)]
    [InlineData("127.0.0.1:81", "https://127.0.0.1:81/", true)]
    [InlineData("[::1]", "https://[::1]/", true)]
    public void A_url_or_a_bare_domain_is_a_seed(string text, string href, bool guessed) =>
        Assert.Equal(new SeedUrl(WebUrl.Parse(href), guessed), SeedUrl.Read(text));

    [Theory]
    [InlineData("")]
    [InlineData("http://[")]
    [InlineData("domain")]
    [InlineData("1.5")]
    [InlineData("two words.test")]
    [InlineData("a.test,b.test")]
    [InlineData("a.test\tb.test")]
    [InlineData("someone@a.test")]
    [InlineData("./seeds.txt")]
    [InlineData("/home.d/seeds.txt")]
    public void Other_text_is_refused(string text) =>
        Assert.Contains("not a valid URL", Assert.Throws<InputException>(() => SeedUrl.Read(text)).Message);

    [Fact]
    public void A_refusal_names_the_scheme_and_hides_the_password() => Assert.Equal(
        "'ftp://me:***@a.test/' is not an http or https URL.",
        Assert.Throws<InputException>(() => SeedUrl.Read("ftp://me:secret@a.test/")).Message);
}
