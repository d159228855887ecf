using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Seine.Crawling;

namespace Seine.Hosting;

/// <summary>Adds crawls to a host.</summary>
public static class SeineServices
{
    private const string DefaultName = "default";

    /// <summary>
    /// Adds a crawl that starts with the host and stops with it. The next start resumes it. Options that cannot be used make
    /// the host's start throw <see cref="InputException"/>.
    /// </summary>
    /// <param name="name">Tells several crawls apart. It is the key of the <see cref="HostedCrawl"/> service.</param>
    /// <exception cref="InputException">Another crawl has that name.</exception>
    public static CrawlBuilder AddSeine(this IServiceCollection services, CrawlOptions options, string name = DefaultName)
    {
        ArgumentNullException.ThrowIfNull(options);
        return services.AddSeine(_ => options, name);
    }

    /// <inheritdoc cref="AddSeine(IServiceCollection, CrawlOptions, string)"/>
    /// <param name="options">Is called once, when the host starts.</param>
    public static CrawlBuilder AddSeine(
        this IServiceCollection services, Func<IServiceProvider, CrawlOptions> options, string name = DefaultName)
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (services.Any(service => service.ServiceType == typeof(HostedCrawl) && name.Equals(service.ServiceKey)))
        {
            throw new InputException($"Two crawls are named '{name}'. Give each call of AddSeine a name of its own.");
        }

        var builder = new CrawlBuilder(services, name, options);
        services.AddKeyedSingleton(name, (_, _) => new HostedCrawl(name));
        services.AddSingleton(provider => provider.GetRequiredKeyedService<HostedCrawl>(name));

        // AddHostedService would keep only the first crawl, since all have one type.
        services.AddSingleton<IHostedService>(provider => new CrawlService(builder, provider));
        return builder;
    }
}
