using System.Net;

namespace Seine.Testing;

/// <summary>One line of a <see cref="SimulatedWeb"/>'s log. Times count from the server's start.</summary>
public sealed class ServedRequest
{
    internal ServedRequest(string head, int connection, IPAddress address, bool secure, TimeSpan started)
    {
        var line = head[..head.IndexOf('\r')].Split(' ');
        (Head, Method, Path) = (head, line[0], line.ElementAtOrDefault(1) ?? "");
        (Connection, Address, IsSecure, Started) = (connection, address, secure, started);
        var authority = Header("Host") ?? "";
        Host = authority.LastIndexOf(':') is > 0 and var colon && !authority.EndsWith(']') ? authority[..colon] : authority;
    }

    /// <summary>The request line and headers as they arrived.</summary>
    public string Head { get; }

    public string Method { get; }

    /// <summary>The Host header without its port.</summary>
    public string Host { get; }

    /// <summary>The path with its query.</summary>
    public string Path { get; }

    /// <summary>Host and path, as pages are registered: <c>a.test/docs?page=2</c>.</summary>
    public string Page => Host + Path;

    /// <summary>The number of the connection that carried it, from 1.</summary>
    public int Connection { get; }

    /// <summary>The address of the server that the client connected to.</summary>
    public IPAddress Address { get; }

    public bool IsSecure { get; }

    public TimeSpan Started { get; }

    /// <summary>Taken just before the reply's last write, so no client saw the end sooner. Null until then.</summary>
    public TimeSpan? Ended { get; internal set; }

    public string? Header(string name)
    {
        var start = Head.IndexOf($"\r\n{name}:", StringComparison.OrdinalIgnoreCase);
        return start < 0 ? null : Head[(start + name.Length + 3)..Head.IndexOf('\r', start + 2)].Trim();
    }

    public override string ToString() => Page;
}
