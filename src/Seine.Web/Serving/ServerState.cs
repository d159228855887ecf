using System.Collections.Concurrent;
using Seine.Copies;
using Seine.Crawling;
using Seine.Web.Accounts;

namespace Seine.Web.Serving;

/// <summary>What all requests share, and the work that goes on between them.</summary>
internal sealed class ServerState : IAsyncDisposable
{
    private const int MostIdleConnections = 8;

    private readonly ConcurrentStack<FolderConnections> idle = [];
    private readonly CancellationTokenSource stop = new();
    private readonly Lazy<CopyRegistry> registry;
    private Task background = Task.CompletedTask;

    public ServerState(ServeOptions options)
    {
        (Options, Indexer, Monitor) = (options, new Indexer(options), new StatusMonitor(options));
        (Jobs, Reports) = (new JobRunner(options, Monitor), new ReportCache(options, stop.Token));
        Watches = new WatchScheduler(options, Monitor, Jobs);
        RegistryPath = Path.GetFullPath(
            options.Registry ?? CrawlOptions.Remembered(options.Folder).Copies ?? Path.Combine(options.Folder, "copies.db"));
        registry = new(() => CopyRegistry.Open(RegistryPath, options.Time));
        Indexer.Prepare();
    }

    public ServeOptions Options { get; }

    public Indexer Indexer { get; }

    public StatusMonitor Monitor { get; }

    public JobRunner Jobs { get; }

    public WatchScheduler Watches { get; }

    public ReportCache Reports { get; }

    public LoginLimit Logins { get; } = new();

    public string RegistryPath { get; }

    /// <summary>The file is made when this is first used.</summary>
    public CopyRegistry Registry => registry.Value;

    public bool HasRegistry => File.Exists(RegistryPath);

    public void Start() => background = Task.WhenAll(
        Task.Factory.StartNew(() => Indexer.Run(stop.Token), default, TaskCreationOptions.LongRunning, TaskScheduler.Default),
        Task.Run(() => Monitor.RunAsync(stop.Token)),
        Task.Run(() => Watches.RunAsync(stop.Token)));

    public FolderConnections RentConnections() =>
        idle.TryPop(out var folder) ? folder : new FolderConnections(Options.Folder, Options.Time);

    public void Return(FolderConnections folder)
    {
        if (idle.Count < MostIdleConnections)
        {
            idle.Push(folder);
        }
        else
        {
            folder.Dispose();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await background;
        await Jobs.DisposeAsync();
        await Monitor.DisposeAsync();
        await Reports.DisposeAsync();
        var opened = registry.IsValueCreated ? [registry.Value] : Array.Empty<IDisposable>();
        Array.ForEach([Indexer, Watches, Logins, stop, .. idle, .. opened], part => part.Dispose());
    }
}
