using Seine.Merging;
using Seine.Profiles;
using Seine.Survey;

namespace Seine.Redis.Tests;

public sealed class SharedSurveyTests(Servers servers) : TeamTest(servers)
{
    [Fact]
    public async Task Workers_survey_each_site_once_and_their_folders_merge_into_whole_profiles()
    {
        const int Sites = 30;
        for (var i = 0; i < Sites; i++)
        {
            Web.Add($"s{i}.test/", Reply.Redirect("/home")).Add($"s{i}.test/CHANGELOG.txt", Reply.Text("Drupal 7.98, 2023"));
            Web.Add($"s{i}.test/home",
                $"<meta name=generator content='Drupal 7'><a href={Web.Url($"s{(i + 1) % Sites}.test")}>x</a>");
        }

        var sites = new SiteOptions { Discover = true, Probe = true };
        await Task.WhenAll(Enumerable.Range(0, 2).Select(n =>
            Surveyor.RunAsync(Worker(n, "s0.test", "s10.test", "s20.test") with { Sites = sites }, Cancellation)));
        Merger.Merge([Scratch["worker0"], Scratch["worker1"]], Folder, cancellation: Cancellation);

        Assert.Equal(Requested.Distinct(), Requested);
        Assert.Equal(Sites, Read(crawl => crawl.CountSites(new() { Version = "7.98", MinInlinks = 1, MaxInlinks = 1 }).Total));
    }
}
