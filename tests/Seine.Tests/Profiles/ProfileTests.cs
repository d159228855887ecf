using System.Net;
using System.Text.Json;
using Seine.Profiles;
using Seine.Tests.Survey;

namespace Seine.Tests.Profiles;

public sealed class ProfileTests : SurveyTest
{
    [Fact]
    public async Task Sites_are_filtered_counted_and_paged()
    {
        const string Views = "<script src=/sites/all/modules/views_ui/a.js></script>";
        Web.Add("a.test/", Made("Drupal 7.98", Views).With("Server", "Microsoft-IIS/10.0"));
        Web.Add("b.ip2.test/", Made("Drupal 70", Views).With("Server", "Tern/1")).Add("c.test/", Made("Ghost 7"));
        var ranks = Write("top.csv", $"500,{Web.Url("a.test")}\n10,{Web.Url("b.ip2.test")}\n");
        var networks = Write("networks.csv", "127.0.0.0/8,se,Wide Net\n127.0.0.2/32,NO,Narrow Net\n");
        await SurveyAsync(From("c.test") with { SeedFiles = [ranks] }, new() { Geo = [networks] });
        string Counts(SiteFacet facet, SiteFilter? filter = null) =>
            Read(crawl =>
                string.Join(", ", crawl.CountSites(filter, [facet]).By[facet].Select(count => $"{count.Value}={count.Sites}")));

        Assert.Equal("a.test", Names(new() { Technologies = ["drupal", "php"], Server = "iis", Suffix = ".test" }));
        Assert.Equal("a.test", Names(new() { Technologies = ["Drupal"], Version = "7" }));
        Assert.Equal("a.test c.test", Names(new() { Version = "7", Country = "se" }));
        Assert.Equal("b.ip2.test", Names(new() { Modules = ["views_ui"], Provider = "narrow", MaxRank = 10, Name = "ip2" }));
        Assert.Equal("", Names(new() { Name = "%" }) + Names(new() { Name = "_" }) + Names(new() { Server = "' OR 1 --" }));
        Assert.Equal("b.ip2.test a.test c.test", Names(order: SiteOrder.Rank));
        Assert.StartsWith("b.ip2.test", Read(crawl => crawl.Sites(skip: 1, take: 1).Single().Name));
        Assert.Equal("Drupal=2, Ghost=1", Counts(SiteFacet.Cms));
        Assert.Equal("IIS=1, Tern=1, =1", Counts(SiteFacet.Server));
        Assert.Equal("1-10=1, 101-1000=1, =1", Counts(SiteFacet.Rank));
        Assert.Equal("IIS 10.0=1", Counts(SiteFacet.Version, new() { Technologies = ["iis"] }));
        Assert.All(Enum.GetValues<SiteFacet>(), facet => Assert.NotEmpty(Counts(facet)));
    }

    [Fact]
    public async Task Industries_come_from_the_table_and_spread_to_sites_like_its_own()
    {
        (string Host, string Text)[] sites =
        [
            ("bank.test", "Savings accounts, loans and mortgages at low interest rates."),
            ("clinic.test", "Our doctors and nurses treat patients, with surgery and therapy."),
            ("lender.test", "Compare interest rates on a mortgage or a loan."),
            ("ward.test", "A nurse or a doctor sees each patient before surgery."),
            ("boats.test", "Sails, ropes and anchors for wooden dinghies."),
        ];
        Array.ForEach(sites, site => Web.Add($"{site.Host}/", $"<main><p>{site.Text}</p></main>"));
        await SurveyAsync(From([.. sites.Select(site => site.Host)]));

        var table =
            Write("industries.csv", "Company;Industry;Website\nA Bank;Finance;www.bank.test\nCare;Health;https://clinic.test/\n");
        await SurveyAsync(From(), new() { Industries = table });

        Assert.Equal(
            [("Finance", false), ("Health", false), ("Finance", true), ("Health", true), (null, false)],
            sites.Select(site => SiteAt(site.Host)).Select(site => (site.Industry, site.IndustryIsGuessed)));
    }

    [Theory]
    [InlineData("Country", "country", "iso_code")]
    [InlineData("ASN", "autonomous_system_organization", null)]
    public void MaxMinds_test_databases_answer_as_their_sources_say(string kind, string field, string? inner)
    {
        var networks = new Networks([TestData.PathOf($"sites/GeoLite2-{kind}-Test.mmdb")], null);
        var records = JsonElement.Parse(File.ReadAllText(TestData.PathOf($"sites/GeoLite2-{kind}-Test.json"))).EnumerateArray()
            .SelectMany(entry => entry.EnumerateObject()).Where(entry => entry.Value.TryGetProperty(field, out _)).ToList();

        Assert.NotEmpty(records);
        Assert.All(records, record =>
        {
            var (found, value) = (networks.Find(record.Name.Split('/')[0]), record.Value.GetProperty(field));
            Assert.Equal(
                $"{(inner is null ? value : value.GetProperty(inner))}", inner is null ? found?.Provider : found?.Country);
        });
        Assert.Null(networks.Find($"{IPAddress.Loopback}"));
    }

    [Theory]
    [InlineData("2001:db8::/32 Tern Hosting\n", null, "Tern Hosting")]
    [InlineData("provider\tnetwork\tcountry\nBT\t2001:db8::/32\tgb\n", "GB", "BT")]
    [InlineData("# ours\n2001:db8::/32,SE\n", "SE", null)]
    public void A_CIDR_list_may_have_any_layout(string text, string? country, string? provider) =>
        Assert.Equal(new Network(country, provider), new Networks([Write("list", text)], null).Find("2001:db8::1"));

    [Theory]
    [InlineData("geo.mmdb", "neither a MaxMind database")]
    [InlineData("geo.csv", "has no row with a network")]
    public async Task An_unusable_file_is_refused_before_a_folder_is_made(string name, string message)
    {
        var error = await Assert.ThrowsAsync<InputException>(() =>
            SurveyAsync(From("a.test"), new() { Geo = [Write(name, "no")] }));

        Assert.Contains(message, error.Message);
        Assert.False(Directory.Exists(Folder));
    }
}
