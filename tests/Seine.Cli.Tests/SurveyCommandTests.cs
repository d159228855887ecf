namespace Seine.Cli.Tests;

public sealed class SurveyCommandTests
{
    [Fact]
    public async Task One_command_says_which_Drupal_sites_run_on_IIS_and_with_which_modules()
    {
        using var web = new SimulatedWeb();
        using var scratch = new TempFolder();
        var drupal = Reply.Html("<title>=1+1</title><script src=/sites/all/modules/views/a.js></script>");
        web.Add("a.test/", drupal.With("Server", "Microsoft-IIS/10.0")).Add("b.test/", drupal.With("Server", "nginx"));
        (await SeineProcess.RunAsync(
            "survey", web.Url("a.test"), web.Url("b.test"), "-o", scratch["web"], "--resolve", "*.test=127.0.0.1", "--delay",
            "0"))
            .Succeeded();
        async Task<SeineResult> SitesAsync(params string[] flags) => (await SeineProcess.RunAsync(
            ["sites", scratch["web"], "--technology", "drupal", "--server", "iis", "--suffix", "test", .. flags])).Succeeded();

        var site = Assert.Single((await SitesAsync("--json")).Json);

        Assert.Equal(web.Url("a.test"), site.GetProperty("url").GetString());
        Assert.Equal("asset /sites/all/modules/views/a.js", $"{site.GetProperty("technologies")[0].GetProperty("evidence")[0]}");
        Assert.StartsWith("views\t1\t100.0%\t███", (await SitesAsync("--by", "module")).Output);
        Assert.Contains(",'=1+1,Drupal,", (await SitesAsync("--csv")).Lines[1]);
    }
}
