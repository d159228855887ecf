using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Seine.Crawling;

namespace Seine.Hosting;

/// <summary>
/// Runs the container's analysers in one scope for each page. The crawl calls a page's analysers in order and stops at one that
/// throws, so the first opens the scope, and the last to run disposes of it.
/// </summary>
internal sealed class ScopedAnalysers(IServiceProvider services, IReadOnlyList<Type> ownTypes)
{
    private readonly ConditionalWeakTable<FetchedPage, PageScope> scopes = [];

    /// <summary>Makes each analyser once to learn its name, which also finds a missing service at start-up.</summary>
    public async Task<IPageAnalyser[]> ProxiesAsync()
    {
        await using var scope = services.CreateAsyncScope();
        return [.. Resolve(scope).Select((analyser, index) => new Proxy(analyser.Name, page => AnalyseAsync(page, index)))];
    }

    private IPageAnalyser[] Resolve(AsyncServiceScope scope) =>
    [
        .. scope.ServiceProvider.GetServices<IPageAnalyser>(),
        .. ownTypes.Select(scope.ServiceProvider.GetRequiredService).Cast<IPageAnalyser>(),
    ];

    private async Task AnalyseAsync(FetchedPage page, int index)
    {
        var open = scopes.GetValue(page, _ => new(services.CreateAsyncScope()));
        var isLast = true;
        try
        {
            open.Analysers ??= Resolve(open.Scope);
            await open.Analysers[index].AnalyseAsync(page);
            isLast = index == open.Analysers.Length - 1 || page.Cancellation.IsCancellationRequested;
        }
        finally
        {
            if (isLast)
            {
                scopes.Remove(page);
                await open.Scope.DisposeAsync();
            }
        }
    }

    private sealed record PageScope(AsyncServiceScope Scope)
    {
        public IPageAnalyser[]? Analysers { get; set; }
    }

    private sealed record Proxy(string Name, Func<FetchedPage, Task> Analyse) : IPageAnalyser
    {
        public Task AnalyseAsync(FetchedPage page) => Analyse(page);
    }
}
