using System.Diagnostics;
using System.Text.Json;
using AngleSharp.Html.Parser;
using Seine.Copies;

namespace Seine.Cli.Tests;

public sealed class CopiesCommandTests : IDisposable
{
    private static readonly string Passage = Gibberish.Of(1, 4);

    private readonly TempFolder folder = new();

    [Fact]
    public async Task A_copy_is_reported_with_its_offsets_until_its_source_is_removed()
    {
        var source = Save("source.txt", $"{Passage} {Gibberish.Of(2, 9)}");
        var essay = Save("essay.txt", $"😀 Hi.\r\n{Passage} {Gibberish.Of(3, 9)}");
        (await CopiesAsync("register", source, "--owner", "ann")).Succeeded();

        var match = Assert.Single((await CopiesAsync("check", essay, "--json")).Json);

        Assert.Equal(
            [essay, source, "some", "ann"],
            ((string[])["document", "source", "verdict", "owner"]).Select(name => match.GetProperty(name).GetString()));
        Assert.InRange(match.GetProperty("overlap").GetDouble(), 0.2, 0.4);
        Assert.Equal(
            $$"""[{"offset":7,"length":{{Passage.Length}},"source_offset":0,"source_length":{{Passage.Length}}}]""",
            match.GetProperty("passages").GetRawText());
        File.Delete(source);
        Assert.Equal([$"removed {source}"], (await CopiesAsync("remove", source)).Lines);
        Assert.Empty((await CopiesAsync("check", essay)).Succeeded().Lines);
    }

    [Fact]
    public async Task Unreadable_and_empty_documents_are_named_and_the_rest_go_on()
    {
        var result = await CopiesAsync(
            "register", Save("empty.txt", ""), Save("bad.pdf", "%PDF-1.4 cut short"), Save("good.txt", Passage));

        Assert.Equal([$"registered {folder["good.txt"]}"], result.Succeeded().Lines);
        Assert.Contains("empty.txt: ", result.Errors);
        Assert.Contains("bad.pdf: ", result.Errors);
    }

    [Fact]
    public async Task Check_registers_only_what_is_not_a_copy()
    {
        var result = await CopiesAsync("check", Save("a.txt", Passage), Save("b.txt", $"Look. {Passage}"), "--register");

        Assert.StartsWith($"{folder["b.txt"]}\t{folder["a.txt"]}\texact", Assert.Single(result.Lines));
        Assert.Equal(folder["a.txt"], Assert.Single((await CopiesAsync("list", "--json")).Json).GetProperty("id").GetString());
    }

    [Fact]
    public async Task The_report_shows_both_whole_texts_and_their_markup_as_text()
    {
        const string Markup = "</div><script>alert(1)</script><img src=x onerror=\"a&amp;b\">";
        var (source, essay) = ($"{Gibberish.Of(2, 30)} {Markup} {Passage}", $"😀 {Markup} {Passage} {Gibberish.Of(3, 30)}");
        await CopiesAsync(
            "register", Save("source.jsonl", JsonSerializer.Serialize(new { id = Markup, text = source })), "--owner", Markup);

        await CopiesAsync(
            "check", Save("essay.jsonl", JsonSerializer.Serialize(new { id = Markup, text = essay })),
            "--report", folder["r.html"]);

        var page = new HtmlParser().ParseDocument(File.ReadAllText(folder["r.html"]));
        Assert.Empty(page.QuerySelectorAll("script, img, link"));
        page.QuerySelectorAll("summary").ToList().ForEach(label => label.Remove());
        Assert.Equal([essay, source], page.QuerySelectorAll(".text").Select(side => side.TextContent));
        Assert.Equal(
            2, page.QuerySelectorAll("mark").Count(mark => mark.TextContent.EndsWith(Passage, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Mistakes_are_refused_and_change_nothing()
    {
        var source = Save("source.txt", Passage);
        Assert.Equal(2, (await CopiesAsync("check", source)).ExitCode);
        Assert.Equal(2, (await CopiesAsync("register", source, folder["missing.txt"])).ExitCode);
        Assert.False(File.Exists(folder["registry"]));
        await CopiesAsync("register", source);

        Assert.Contains("Did you mean public?", (await CopiesAsync("check", source, "--collection", "publik")).Errors);
        Assert.Equal(2, (await CopiesAsync("check", source, "--report", folder["registry"])).ExitCode);
        Assert.Equal(2, (await CopiesAsync("remove")).ExitCode);
        Assert.Empty((await CopiesAsync("remove", "--older-than", "1d")).Succeeded().Lines);
        Assert.Single((await CopiesAsync("remove", "--older-than", "0")).Lines);
    }

    [Fact]
    public async Task A_kill_loses_nothing_that_was_reported_as_registered()
    {
        File.WriteAllLines(
            folder["many.jsonl"],
            Enumerable.Range(0, 5000).Select(id => $$"""{"id":{{id}},"text":"{{Gibberish.Of(id, 20)}}"}"""));
        using var seine = Process.Start(new ProcessStartInfo(
            SeineProcess.ProgramPath, ["copies", "register", folder["registry"], folder["many.jsonl"]])
        { RedirectStandardOutput = true })!;

        var first = seine.StandardOutput.ReadLine();
        seine.Kill();
        var reported = $"{first}\n{seine.StandardOutput.ReadToEnd()}".Split('\n').Length - 1;

        using var registry = CopyRegistry.OpenToRead(folder["registry"]);
        Assert.InRange(registry.List().Count, reported, 4999);
        Assert.Equal($"{reported - 1}", Assert.Single(registry.Check(Gibberish.Of(reported - 1, 10))).Source.Id);
    }

    public void Dispose() => folder.Dispose();

    private string Save(string name, string text)
    {
        File.WriteAllText(folder[name], text);
        return folder[name];
    }

    private Task<SeineResult> CopiesAsync(string verb, params string[] arguments) =>
        SeineProcess.RunAsync(["copies", verb, folder["registry"], .. arguments]);
}
