using Seine.Inputs;

namespace Seine.Tests.Inputs;

public sealed class SeedFileTests : InputTest
{
    [Fact]
    public void A_bad_line_is_reported_by_number_and_the_rest_go_on()
    {
        var seeds = Seeds(
            "seeds.txt", "https://a.test/\n\nhttp://[\n# note\nb.test  # bare\nc.test,d.test\nhttp://e.test/ http://f.test/");

        Assert.Equal(
            [("https://a.test/", false, 1), ("https://b.test/", true, 5)],
            seeds.Select(s => (s.Url.Href, s.GuessedScheme, s.Line)));
        Assert.Equal([3, 6, 7], Problems.Select(problem => problem.Line));
        Assert.Contains("seeds.txt:3: 'http://[' is not a valid URL", Problems[0].ToString());
    }

    [Fact]
    public void A_list_gives_the_same_seeds_however_it_was_saved()
    {
        foreach (var bytes in Savings("# Bücher für Anfänger\nbücher.test\nhttp://a.test/größe\n"))
        {
            var seeds = SeedFile.Read(Save("seeds", bytes), Problems.Add).Select(seed => (seed.Url.Href, seed.Line));

            Assert.Equal([("https://xn--bcher-kva.test/", 2), ("http://a.test/gr%C3%B6%C3%9Fe", 3)], seeds);
        }

        Assert.True(Assert.Single(Problems).IsWarning);
    }

    [Theory]
    [InlineData("top", "1,a.test\n2,b.test\n", true)]
    [InlineData("top", "GlobalRank,TldRank,Domain,TLD\n1,9,a.test,test\n2,8,b.test,test\n", true)]
    [InlineData("top", "sep=;\nOur sites;;\n;;\nName;URL;Rank\n\"A; Inc.\";a.test;1\nB;\"b.test\";2.0\n;;\n", true)]
    [InlineData("top", "name\tlogo_url\twebsite\nx.test\thttp://c.test/a.png\ta.test\ny.test\thttp://c.test/b.png\tb.test",
        false)]
    [InlineData("top", "Seite,Punkte\nhttps://a.test/,5\nhttps://b.test/,6", false)]
    [InlineData("top.csv", "https://a.test/,5\nhttps://b.test/,6", false)]
    [InlineData("top.csv", "My list\nURL\n\"a.test\"\nURL\nb.test", false)]
    public void The_url_column_of_a_table_is_found_with_its_rank(string name, string text, bool ranked)
    {
        var seeds = Seeds(name, text).Select(seed => (seed.Url.Href, seed.Rank));

        Assert.Equal([("https://a.test/", ranked ? 1 : null), ("https://b.test/", ranked ? 2 : null)], seeds);
        Assert.Empty(Problems);
    }

    [Fact]
    public void Ranks_are_read_as_spreadsheets_show_them_and_an_error_cell_is_no_comment() => Assert.Equal(
        [1200, 1200, 1200, 12, null],
        Seeds("top.csv", "1.200;a.test\n1\u00A0200;a.test\n1.2E+03;a.test\n１２;a.test\n#5;a.test\n#REF!;a.test")
            .Select(s => s.Rank));

    [Fact]
    public void Commas_and_semicolons_in_a_plain_list_belong_to_the_urls()
    {
        string[] urls = ["https://a.test/@1,2;v=3", "https://b.test/@4,5;v=6"];

        Assert.Equal(urls, Seeds("seeds.txt", string.Join('\n', urls)).Select(seed => seed.Url.Href));
    }

    [Fact]
    public void A_long_list_is_read_to_its_end_and_a_cut_one_up_to_its_last_whole_line()
    {
        var packed = Gzip.Pack([.. Enumerable.Range(1, 30_000).SelectMany(n => $"{n},site{n}.test\r\n".Select(c => (byte)c))]);

        var whole = SeedFile.Read(Save("top.csv.gz", packed), Problems.Add).ToList();
        var cut = SeedFile.Read(Save("cut.csv.gz", packed[..(packed.Length / 2)]), Problems.Add).ToList();

        Assert.Equal((30_000, 30_000L, 30_000L), (whole.Count, whole[^1].Line, whole[^1].Rank));
        Assert.InRange(cut.Count, 10_000, 20_000);
        Assert.Equal(whole[..cut.Count], cut);
        Assert.Contains("cut short", Assert.Single(Problems).Message);
    }

    [Fact]
    public void A_missing_file_a_folder_and_a_workbook_are_refused()
    {
        string Refusal(string path) => Assert.Throws<InputException>(() => SeedFile.Read(path, Problems.Add).ToList()).Message;

        Assert.Contains("no such file", Refusal(Folder["absent"]));
        Assert.Contains("is a folder", Refusal(Folder.Path));
        Assert.Contains("save it as CSV", Refusal(Save("seeds.xlsx", "PK\u0003\u0004\u0014\0\0\0\b\0xl/workbook.xml")));
    }

    private List<ListedSeed> Seeds(string name, string text) => [.. SeedFile.Read(Save(name, text), Problems.Add)];
}
