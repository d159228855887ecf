using Seine.Alerts;
using Seine.Tests.Freshness;
using Seine.Watching;

namespace Seine.Tests.Watching;

public abstract class WatchTest : RecrawlTest
{
    protected Watch On(string page, string owner = "ana") => new(owner, Web.Url(page)) { MayReachPrivate = true };

    protected IReadOnlyList<Watch> Add(params Watch[] watches)
    {
        using var list = WatchList.Open(Folder);
        return list.AddAll(watches);
    }

    protected async Task CheckAsync(int times = 1, WatchMode mode = WatchMode.All)
    {
        for (var i = 0; i < times; i++)
        {
            await Watcher.RunAsync(Site with { Seeds = [] }, mode, Cancellation).WaitAsync(TimeSpan.FromMinutes(3), Cancellation);
        }
    }

    protected T AtDesk<T>(Func<AlertDesk, T> use)
    {
        using var desk = AlertDesk.Open(Folder);
        return use(desk);
    }

    protected Alert[] Inbox(string owner = "ana") => [.. AtDesk(desk => desk.Inbox(owner)).Reverse()];

    /// <summary>Each alert as its kind and its path, oldest first.</summary>
    protected string[] Told(string owner = "ana") =>
        [.. Inbox(owner).Select(alert => $"{alert.Kind} {new Uri(alert.Url).AbsolutePath}")];
}
