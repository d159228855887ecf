using System.Text.Json.Serialization;

namespace Seine.Hosting;

/// <summary>What a hosted crawl is doing.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<HostedCrawlState>))]
public enum HostedCrawlState
{
    /// <summary>Its first run has not begun.</summary>
    Starting,

    /// <summary>It is crawling or recrawling.</summary>
    Running,

    /// <summary>It waits for <see cref="HostedCrawl.NextRun"/>.</summary>
    Waiting,

    /// <summary>It is done, or the host has stopped it. <see cref="HostedCrawl.Status"/> tells what is missing.</summary>
    Ended,

    /// <summary>It could not start or go on. <see cref="HostedCrawl.Error"/> tells why.</summary>
    Failed,
}
