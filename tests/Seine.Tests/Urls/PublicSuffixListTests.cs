using Seine.Urls;

namespace Seine.Tests.Urls;

public sealed class PublicSuffixListTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_lists_own_78_cases_hold_for_the_shipped_list_and_for_a_loaded_one(bool loaded)
    {
        var list = loaded ? PublicSuffixList.Load(TestData.PathOf("psl/public_suffix_list.dat")) : PublicSuffixList.Default;
        var cases = File.ReadLines(TestData.PathOf("psl/tests.txt"))
            .Where(line => line is not ("" or ['/', '/', ..]))
            .Select(line => line.Split(' ').Select(host => host == "null" ? null : Idna.ToAscii(host)).ToArray())
            .ToList();

        Assert.All(cases, test => Assert.Equal(test[1], list.RegistrableDomain(test[0] ?? "")));
        Assert.Equal(78, cases.Count);
    }

    [Theory]
    [InlineData("www.bbc.co.uk", "co.uk", "bbc.co.uk")]
    [InlineData("www.bbc.co.uk.", "co.uk", "bbc.co.uk")]
    [InlineData("docs.someone.github.io", "github.io", "someone.github.io")]
    [InlineData("a.b.site.test", "test", "site.test")]
    [InlineData("localhost", "localhost", null)]
    [InlineData("127.0.0.1", null, null)]
    [InlineData("[::1]", null, null)]
    public void A_host_splits_at_its_suffix(string host, string? suffix, string? domain) =>
        Assert.Equal((suffix, domain), (PublicSuffixList.Default.Suffix(host), PublicSuffixList.Default.RegistrableDomain(host)));

    [Fact]
    public void A_file_that_is_missing_or_is_no_list_is_refused()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["page.dat"], "// A list\n<html>\n");

        Assert.Contains("line 2", Assert.Throws<InputException>(() => PublicSuffixList.Load(folder["page.dat"])).Message);
        Assert.Contains("absent.dat", Assert.Throws<InputException>(() => PublicSuffixList.Load(folder["absent.dat"])).Message);
    }
}
