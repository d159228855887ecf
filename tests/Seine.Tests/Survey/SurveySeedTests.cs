using Seine.Survey;

namespace Seine.Tests.Survey;

public sealed class SurveySeedTests
{
    [Theory]
    [InlineData("list.txt", "a.test\n\n# note\nhttp://b.test/x?y\nhttp://b.test/z\n", "https://a.test/ http://b.test/")]
    [InlineData("top.csv", "Rank;Domain\n1;a.test\n2;b.test\n", "https://a.test/1 https://b.test/2")]
    [InlineData(
        "zone",
        "$TTL 1d\n$ORIGIN TEST.\n@ IN SOA ns.nic root.nic (\n  1 2 3 4 5 )\n  NS ns.nic\nA NS NS1.A\n  NS NS2.A\n"
        + "NS1.A A 192.0.2.1\nb.test. 300 in ns x.y. ; a note\n",
        "https://a.test/ https://b.test/")]
    [InlineData("test.zone", "a NS ns1.a\nns1.a A 192.0.2.1\n", "https://a.test/")]
    [InlineData(
        "db",
        "$ORIGIN a.test.\n@ A 192.0.2.1\nshop 60 IN CNAME x.y.\n* A 192.0.2.1\n_dmarc CNAME x.y.\nmail MX 1 x.y.\n",
        "https://a.test/ https://shop.a.test/")]
    [InlineData(
        "feed.xml",
        "<feed xmlns=\"http://www.w3.org/2005/Atom\">\n"
        + "<link href=\"https://a.test/1\"/><p>&lt;a href=&quot;http://b.test&quot;&gt;",
        "https://a.test/ http://b.test/")]
    [InlineData("posts.jsonl", """{"text": "see https:\/\/a.test\/x, HTTP://B.test:81."}""", "https://a.test/ http://b.test:81/")]
    [InlineData(
        "notes.txt", "Try (https://a.test/x) or http://me@b.test.\nc.test\n", "https://a.test/ http://b.test/ https://c.test/")]
    public void The_sites_are_found_in_each_kind_of_file(string name, string text, string expected)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder[name], text);

        var seeds = SurveySeeds.Read(folder[name], problem => Assert.Fail($"{problem}"));

        Assert.Equal(expected, string.Join(' ', seeds.Select(seed => $"{seed.Url}{seed.Rank}")));
    }
}
