using System.Net;
using Seine.Sharing;

namespace Seine.Web;

/// <summary>What to serve, and where.</summary>
public sealed record ServeOptions
{
    /// <summary>The crawl folder. It is made if there is none.</summary>
    public required string Folder { get; init; }

    /// <summary>A port on loopback, or an IP address and a port. Port 0 takes any that is free.</summary>
    public string Listen { get; init; } = "127.0.0.1:8080";

    /// <summary>A PEM file with a certificate and its private key, to serve HTTPS. By default, HTTP.</summary>
    public string? Certificate { get; init; }

    /// <summary>The registry of originals. By default the crawl's own, or else <c>copies.db</c> in the folder.</summary>
    public string? Registry { get; init; }

    /// <summary>The shared crawl to show and steer. By default, that of which the folder is a worker's part.</summary>
    public SharingOptions? Sharing { get; init; }

    /// <summary>Whether the server checks the watches that are due while the folder is free. By default it does.</summary>
    public bool ChecksWatches { get; init; } = true;

    /// <summary>Is told what goes wrong outside a request, and the notices of the crawls that the server runs.</summary>
    public Action<string>? OnNotice { get; init; }

    /// <summary>The clock.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <exception cref="InputException">The address cannot be read.</exception>
    internal IPEndPoint Endpoint()
    {
        var whole = Listen.All(char.IsAsciiDigit) ? $"127.0.0.1:{Listen}" : Listen.Replace("localhost:", "127.0.0.1:");
        return IPEndPoint.TryParse(whole, out var endpoint) && whole.EndsWith($":{endpoint.Port}", StringComparison.Ordinal)
            ? endpoint
            : throw new InputException($"ServeOptions.Listen: '{Listen}' is not a port, or an address such as 127.0.0.1:8080.");
    }
}
