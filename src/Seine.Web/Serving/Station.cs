using System.Collections.Concurrent;
using Seine.Copies;
using Seine.Crawling;
using Seine.Web.Accounts;

namespace Seine.Web.Serving;

/// <summary>What all requests share, and the work that goes on between them.</summary>
internal sealed class Station : IAsyncDisposable
{
    private const int MostIdleDesks = 8;

    private readonly ConcurrentStack<Desk> desks = [];
    private readonly CancellationTokenSource stop = new();
    private readonly Lazy<CopyRegistry> registry;
    private Task background = Task.CompletedTask;

    public Station(ServeOptions options)
    {
        (Options, Keeper, Pulse) = (options, new Keeper(options), new Pulse(options));
        (Runner, Reports) = (new Runner(options, Pulse), new Reports(options, stop.Token));
        Watches = new WatchRounds(options, Pulse, Runner);
        RegistryPath = Path.GetFullPath(
            options.Registry ?? CrawlOptions.Remembered(options.Folder).Copies ?? Path.Combine(options.Folder, "copies.db"));
        registry = new(() => CopyRegistry.Open(RegistryPath, options.Time));
        Keeper.Prepare();
    }

    public ServeOptions Options { get; }

    public Keeper Keeper { get; }

    public Pulse Pulse { get; }

    public Runner Runner { get; }

    public WatchRounds Watches { get; }

    public Reports Reports { get; }

    public LoginLimit Logins { get; } = new();

    public string RegistryPath { get; }

    /// <summary>The file is made when this is first used.</summary>
    public CopyRegistry Registry => registry.Value;

    public bool HasRegistry => File.Exists(RegistryPath);

    public void Start() => background = Task.WhenAll(
        Task.Factory.StartNew(() => Keeper.Run(stop.Token), default, TaskCreationOptions.LongRunning, TaskScheduler.Default),
        Task.Run(() => Pulse.RunAsync(stop.Token)),
        Task.Run(() => Watches.RunAsync(stop.Token)));

    public Desk TakeDesk() => desks.TryPop(out var desk) ? desk : new Desk(Options.Folder, Options.Time);

    public void Return(Desk desk)
    {
        if (desks.Count < MostIdleDesks)
        {
            desks.Push(desk);
        }
        else
        {
            desk.Dispose();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await background;
        await Runner.DisposeAsync();
        await Pulse.DisposeAsync();
        await Reports.DisposeAsync();
        var opened = registry.IsValueCreated ? [registry.Value] : Array.Empty<IDisposable>();
        Array.ForEach([Keeper, Watches, Logins, stop, .. desks, .. opened], part => part.Dispose());
    }
}
