using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Seine.Fetching;
using Seine.Urls;
using static System.Net.Security.TlsCipherSuite;

namespace Seine.Tests.Fetching;

public sealed class TlsTests : FetchingTest
{
    private static readonly X509Certificate2 Root = TestCertificate.Authority();
    private static readonly X509Certificate2 Intermediate = TestCertificate.Authority(Root);
    private static readonly X509Certificate2 Rsa = TestCertificate.For("a.test", issuer: Root, rsa: true);

    public TlsTests() => Roots = [Root];

    [Theory]
    [InlineData(TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256)]
    [InlineData(TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA)]
    [InlineData(TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA384)]
    [InlineData(TLS_RSA_WITH_AES_128_GCM_SHA256)]
    [InlineData(TLS_RSA_WITH_AES_256_CBC_SHA)]
    public async Task A_server_with_only_an_older_suite_needs_one_handshake_each_time(TlsCipherSuite suite)
    {
        using var site = new SimulatedWeb { Certificate = Rsa, Suites = [suite] };

        Assert.Null(await TryAsync(site) ?? await TryAsync(site));
        Assert.Equal(2, site.Connections);
    }

    [Fact]
    public async Task A_suite_that_browsers_have_dropped_is_not_offered()
    {
        using var site = new SimulatedWeb { Certificate = Rsa, Suites = [TLS_RSA_WITH_AES_128_CCM] };

        Assert.Equal(FailureKind.Tls, (await TryAsync(site))?.Kind);
        Assert.Equal(1, site.Connections);
    }

    [Fact]
    public async Task A_host_whose_machines_differ_in_age_costs_one_passing_failure()
    {
        using var site = new SimulatedWeb { Certificate = Rsa };
        Assert.Null(await TryAsync(site));
        site.Suites = [TLS_RSA_WITH_AES_128_CBC_SHA];

        Assert.True(await TryAsync(site) is null or { IsTransient: true });
        Assert.Null(await TryAsync(site));
    }

    [Theory]
    [InlineData("my_site.a.test", "*.a.test", true)]
    [InlineData("my_site.a.test", "my_site.a.test", true)]
    [InlineData("-blog-.a.test", "*.a.test", true)]
    [InlineData("www.my_site.a.test", "*.my_site.a.test", true)]
    [InlineData("r3---x.a.test", "*.a.test", true)]
    [InlineData("-blog-.a.test", "*.b.test", false)]
    [InlineData("www.my_site.a.test", "*.a.test", false)]
    [InlineData("my_site.a.test", "*.b.test", false)]
    [InlineData("my_site.a.test", "mysite.a.test", false)]
    [InlineData("my_site.test", "*.test", false)]
    public async Task A_name_that_breaks_the_rules_for_labels_is_matched_like_any_other(string host, string name, bool matches)
    {
        using var site = new SimulatedWeb { Certificate = TestCertificate.For(name, issuer: Root) };

        Assert.Equal(matches ? null : FailureKind.Certificate, (await TryAsync(site, host))?.Kind);
    }

    [Fact]
    public async Task Such_a_name_still_needs_a_trusted_chain()
    {
        using var site = new SimulatedWeb { Certificate = TestCertificate.For("*.a.test") };

        Assert.Contains("is self-signed", (await TryAsync(site, "my_site.a.test"))?.Detail);
    }

    [Theory]
    [InlineData("der")]
    [InlineData("pem")]
    [InlineData("pkcs7")]
    public async Task A_missing_intermediate_is_downloaded_once_and_without_credentials(string format)
    {
        Credentials = new() { Headers = ["X-Key: secret"], Cookies = ["id=secret"] };
        Fetcher.AddSeed(Url("ca.test/"));
        X509Certificate2Collection bundle = [TestCertificate.Authority(), Intermediate];
        Web.Add("/issuer", Reply.Redirect("/file")).Add("/file", format switch
        {
            "der" => Served(Intermediate),
            "pem" => Reply.Text(bundle.ExportCertificatePems()),
            _ => Reply.Bytes(bundle.Export(X509ContentType.Pkcs7), "application/pkcs7-mime"),
        });
        using var site = SiteUnder(Intermediate);

        Assert.All(await Task.WhenAll(TryAsync(site), TryAsync(site)), Assert.Null);
        Assert.Null(await TryAsync(site) ?? await TryAsync(site));

        Assert.Equal(4, site.Connections);
        Assert.Equal(["/issuer", "/file"], Web.Requests.Select(request => request.Path));
        Assert.DoesNotContain("secret", Web.Requests[0].Head);
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(5, false)]
    public async Task A_chain_is_completed_by_four_downloads_at_most(int missing, bool isAccepted)
    {
        var issuer = Root;
        for (var level = missing - 1; level >= 0; level--)
        {
            issuer = TestCertificate.Authority(issuer, Web.Url($"ca.test/{level + 1}"));
            Web.Add($"/{level}", Served(issuer));
        }

        using var site = SiteUnder(issuer, "ca.test/0");

        Assert.Equal(isAccepted, await TryAsync(site) is null);
        Assert.Equal(4, Web.RequestCount);
    }

    [Theory]
    [InlineData("own root")]
    [InlineData("no authority")]
    [InlineData("another purpose")]
    [InlineData("expired")]
    [InlineData("another name")]
    [InlineData("junk")]
    public async Task A_download_makes_no_bad_certificate_good(string fault)
    {
        var issuer = fault == "own root" ? TestCertificate.Authority()
            : fault == "no authority" ? TestCertificate.For("b.test", issuer: Root)
            : Intermediate;
        Web.Add("/issuer", fault == "junk" ? Reply.Html("Not here") : Served(issuer));
        using var site = new SimulatedWeb
        {
            Certificate = TestCertificate.For(
                fault == "another name" ? "b.test" : "a.test", expired: fault == "expired", issuer, Web.Url("ca.test/issuer"),
                purpose: fault == "another purpose" ? "1.3.6.1.5.5.7.3.2" : "1.3.6.1.5.5.7.3.1"),
        };

        for (var round = 0; round < 3; round++)
        {
            Assert.Equal(FailureKind.Certificate, (await TryAsync(site))?.Kind);
        }

        Assert.Empty(site.Requests);
    }

    [Fact]
    public async Task An_issuer_address_is_under_the_guard_and_nothing_else_fetches_it()
    {
        Options = Options with { Resolve = ["a.test=127.0.0.1"] };
        Web.Add("/issuer", Served(Intermediate));
        using var site = SiteUnder(Intermediate, "127.0.0.2/issuer");

        var failure = await TryAsync(site);

        Assert.Contains("127.0.0.2 is a loopback address that no seed names", failure?.Detail);
        Assert.Equal((FailureKind.Certificate, 0), (failure?.Kind, Web.Connections));
    }

    [Fact]
    public async Task An_issuer_that_is_down_for_a_moment_is_asked_again()
    {
        Web.Add("/issuer", new Reply(503), Served(Intermediate));
        using var site = SiteUnder(Intermediate);

        Assert.True((await TryAsync(site))?.IsTransient);
        Assert.Null(await TryAsync(site));
    }

    [Theory]
    [InlineData(true, "", null, false)]
    [InlineData(false, "", null, true)]
    [InlineData(true, "Content-Length: 4\r\n", null, true)]
    [InlineData(true, "Content-Encoding: gzip\r\n", "gzip", true)]
    public async Task A_body_that_ends_with_the_connection_needs_close_notify(bool cut, string header, string? coding, bool whole)
    {
        Options = Options with { Insecure = true };
        Web.Add("/", Reply.Scripted(async connection =>
        {
            await connection.WriteAsync($"HTTP/1.1 200 OK\r\n{header}\r\n");
            await connection.WriteAsync(Encode(Reply.Html("text"), coding).Body);
            await (cut ? connection.CutAsync() : Task.CompletedTask);
        }));

        var first = await Fetcher.FetchAsync(new(Url("https://a.test/")), Cancellation);
        using var last = await GetAsync(new FetchRequest(Url("https://a.test/")) { AcceptsPartial = true });

        Assert.Equal(whole ? null : FetchFailure.Truncated, first.Failure);
        Assert.Equal(("text", whole), (Text(last.Body), last.Incomplete is null));
    }

    private static Reply Served(X509Certificate2 certificate) => Reply.Bytes(certificate.RawData, "application/pkix-cert");

    private SimulatedWeb SiteUnder(X509Certificate2 issuer, string page = "ca.test/issuer") =>
        new() { Certificate = TestCertificate.For("a.test", issuer: issuer, issuerAddress: Web.Url(page)) };

    /// <summary>Makes a request on a connection of its own, and returns its failure.</summary>
    private async Task<FetchFailure?> TryAsync(SimulatedWeb site, string host = "a.test")
    {
        var result = await Fetcher.FetchAsync(new(WebUrl.Parse(site.Url(host, "https"))) { IsLast = true }, Cancellation);
        result.Response?.Dispose();
        return result.Failure;
    }
}
