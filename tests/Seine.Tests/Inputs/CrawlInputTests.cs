using Seine.Inputs;
using Seine.Tests.Crawling;

namespace Seine.Tests.Inputs;

public sealed class CrawlInputTests : CrawlTest
{
    [Fact]
    public async Task A_crawl_folder_gives_the_text_of_its_good_pages_and_keeps_them_as_json_lines()
    {
        Web.Add("/", Reply.Html("<p>Front <a href=/one>one</a> <a href=/gone>gone</a>")).Add("/one", Reply.Text("First"));
        await CrawlAsync(From("a.test/"));
        using var reader = new InputReader([Folder], new() { RankField = "depth" }, problem => Assert.Fail($"{problem}"));

        var records = reader.Read().Select(record => (record.Id, record.Text, record.Rank)).ToList();
        new KeptWriter(reader, Scratch["kept.jsonl"]).Write(index => index == 1);

        Assert.Equal([(Web.Url("a.test/"), "Front one gone", "0"), (Web.Url("a.test/one"), "First", "1")], records);
        Assert.Equal([$$"""{"id":"{{records[1].Id}}","text":"First"}"""], File.ReadAllLines(Scratch["kept.jsonl"]));
    }
}
