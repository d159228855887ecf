using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Seine.Crawling;
using Seine.Freshness;

namespace Seine.Hosting;

/// <summary>Adds to a hosted crawl what needs the host: analysers and item handlers with services, and recrawls.</summary>
public sealed class CrawlBuilder
{
    private readonly IServiceCollection services;

    internal CrawlBuilder(IServiceCollection services, string name, Func<IServiceProvider, CrawlOptions> makeOptions) =>
        (this.services, Name, MakeOptions) = (services, name, makeOptions);

    internal string Name { get; }

    internal Func<IServiceProvider, CrawlOptions> MakeOptions { get; }

    internal List<Type> Analysers { get; } = [];

    internal List<ItemHandler> Handlers { get; } = [];

    internal RecrawlSchedule? Recrawls { get; private set; }

    /// <summary>
    /// Adds an analyser to this crawl. It is made in a new scope for each page, unless you have registered
    /// <typeparamref name="T"/> with another lifetime. One that is registered as <see cref="IPageAnalyser"/> serves every crawl.
    /// </summary>
    public CrawlBuilder AddAnalyser<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] T>()
        where T : class, IPageAnalyser
    {
        services.TryAddScoped<T>();
        Analysers.Add(typeof(T));
        return this;
    }

    /// <summary>
    /// Hands over each item of a type at least once, after it is stored, and one at a time. A handler that throws is tried five
    /// more times over half a minute. Then the crawl fails, and the item waits for the next start.
    /// </summary>
    /// <param name="handle">Gets the item, the services of a new scope, and a token for the host's stop.</param>
    public CrawlBuilder OnItem<T>(Func<T, IServiceProvider, CancellationToken, Task> handle)
    {
        ArgumentNullException.ThrowIfNull(handle);
        var reader = new ItemReader<T>();
        Handlers.Add(new(reader.Takes, (item, scope, cancellation) => handle(reader.Read(item), scope, cancellation)));
        return this;
    }

    /// <summary>Visits the crawl's pages again and again. The schedule is kept in its folder, so it outlasts a restart.</summary>
    /// <param name="interval">From one start to the next. Runs never overlap.</param>
    /// <param name="mode">Which pages each recrawl visits. By default, all.</param>
    public CrawlBuilder RecrawlEvery(TimeSpan interval, RecrawlMode mode = RecrawlMode.All)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(interval, TimeSpan.Zero);
        Recrawls = new(interval, mode);
        return this;
    }
}
