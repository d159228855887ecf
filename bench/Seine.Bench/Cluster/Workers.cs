using Seine.Catalog;
using Seine.Testing;

namespace Seine.Bench.Cluster;

/// <summary>Processes of the built program that work on one crawl, each in a folder of its own.</summary>
internal sealed class Workers : IDisposable
{
    private readonly TempFolder scratch = new();
    private readonly string[] arguments;

    public Workers(int count, string? redis, WideWeb web, params string[] settings)
    {
        Where = redis is null ? [] : ["--redis", redis, "--name", $"bench{Random.Shared.Next()}"];
        arguments = ["crawl", .. web.Arguments, .. Where, .. settings];
        Folders = [.. Enumerable.Range(0, count).Select(number => scratch[$"worker{number}"])];
        Start();
    }

    public string[] Where { get; }

    public string[] Folders { get; }

    public List<SeineProcess> Running { get; } = [];

    public void Start() => Running.AddRange(Folders.Select(folder => new SeineProcess([.. arguments, "-o", folder])));

    public void Kill(int worker)
    {
        Running[worker].Dispose();
        Running.RemoveAt(worker);
    }

    /// <summary>Throws unless all that were not killed end well.</summary>
    public async Task EndAsync()
    {
        foreach (var worker in Running)
        {
            (await worker.EndAsync()).Succeeded();
        }

        Running.ForEach(worker => worker.Dispose());
        Running.Clear();
    }

    /// <summary>The URLs that each folder holds with status 200.</summary>
    public List<string>[] Stored() => Array.ConvertAll(Folders, folder =>
    {
        using var crawl = CrawlFolder.Open(folder);
        return crawl.Database.All("SELECT url FROM pages JOIN urls ON id = url_id WHERE outcome = '200'", row => row.Text(0));
    });

    public int Covered() => Stored().SelectMany(urls => urls).Distinct().Count();

    public async Task<string> MergeAsync()
    {
        (await SeineProcess.RunAsync(["merge", .. Folders, "-o", scratch["merged"]])).Succeeded();
        (await SeineProcess.RunAsync("verify", scratch["merged"])).Succeeded();
        return scratch["merged"];
    }

    public void Dispose()
    {
        Running.ForEach(worker => worker.Dispose());
        scratch.Dispose();
    }
}
