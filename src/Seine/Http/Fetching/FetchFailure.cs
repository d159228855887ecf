using Seine.Urls;

namespace Seine.Fetching;

internal enum FailureKind
{
    /// <summary>The name does not exist.</summary>
    UnknownHost,

    /// <summary>The name could not be looked up just now.</summary>
    Dns,
    PrivateAddress,
    Connection,
    Proxy,
    Certificate,
    Tls,
    Timeout,
    Deadline,
    Truncated,

    /// <summary>The answer is not HTTP, or its body cannot be decoded.</summary>
    Protocol,
    TooLarge,
    MediaType,

    /// <summary>A program's own code threw, and not because of the network.</summary>
    HookFailed,
}

/// <param name="Detail">For the user. It quotes no secret, and no free text from the server.</param>
internal sealed record FetchFailure(FailureKind Kind, string Detail)
{
    /// <summary>Whether a later attempt may well succeed.</summary>
    public bool IsTransient =>
        Kind is FailureKind.Dns or FailureKind.Connection or FailureKind.Proxy or FailureKind.Timeout or FailureKind.Truncated;

    public static FetchFailure Unanswered { get; } = new(FailureKind.Connection, "the connection closed before any answer");

    public static FetchFailure OutOfStep { get; } = new(FailureKind.Connection, "an earlier response was longer than it said");

    public static FetchFailure Truncated { get; } = new(FailureKind.Truncated, "the response was cut off before its end");

    public static FetchFailure NotHttp { get; } = new(FailureKind.Protocol, "the response is not valid HTTP");

    public static FetchFailure ProxyLogin { get; } =
        new(FailureKind.Proxy, "the proxy wants a valid user name and password (407); give them with --proxy-user");

    public static FetchFailure ProxyRefused { get; } =
        new(FailureKind.Proxy, "the proxy did not connect to the host; check --proxy and its user name and password");

    /// <summary>The proxy works, and did not reach this host.</summary>
    public static FetchFailure BehindProxy(WebUrl url, string cause) =>
        new(FailureKind.Connection, $"the proxy could not connect to {url.Host}:{url.Port}: {cause}");
}

/// <summary>Carries a failure out through the decoders. It never leaves the fetcher.</summary>
internal sealed class FetchException(FetchFailure failure) : Exception(failure.Detail)
{
    public FetchException(FailureKind kind, string detail)
        : this(new FetchFailure(kind, detail))
    {
    }

    public FetchFailure Failure => failure;
}
