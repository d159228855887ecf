using System.Net.Sockets;
using System.Security.Authentication;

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
}

/// <param name="Detail">For the user. It quotes no secret, and no free text from the server.</param>
internal sealed record FetchFailure(FailureKind Kind, string Detail)
{
    /// <summary>Whether a later attempt may well succeed.</summary>
    public bool IsTransient =>
        Kind is FailureKind.Dns or FailureKind.Connection or FailureKind.Proxy or FailureKind.Timeout or FailureKind.Truncated;

    public static FetchFailure Unanswered { get; } = new(FailureKind.Connection, "the connection closed before any answer");

    public static FetchFailure Truncated { get; } = new(FailureKind.Truncated, "the response was cut off before its end");

    public static FetchFailure NotHttp { get; } = new(FailureKind.Protocol, "the response is not valid HTTP");

    /// <summary>The handler's own messages quote header lines and the proxy's URL, so none of them is passed on.</summary>
    public static FetchFailure Of(Exception error, bool answered) => (error, KindOf(error), error.GetBaseException()) switch
    {
        (_, _, FetchException known) => known.Failure,
        (UriFormatException, _, _) => new(FailureKind.UnknownHost, "the host name has characters that DNS does not allow"),
        (_, HttpRequestError.ConfigurationLimitExceeded, _) =>
            new(FailureKind.TooLarge, $"the response's headers are larger than {HeadRecorder.MaxKibibytes} KiB"),
        (HttpRequestException { StatusCode: { } status }, HttpRequestError.ProxyTunnelError, _) => OfProxy((int)status),
        (_, HttpRequestError.ProxyTunnelError, _) =>
            new(FailureKind.Proxy, "the proxy did not connect to the host; check --proxy and its user name and password"),
        ({ InnerException: AuthenticationException }, _, _) =>
            new(FailureKind.Tls, "the TLS handshake failed; the server may speak plain HTTP, or only outdated TLS"),
        (_, HttpRequestError.InvalidResponse, _) => NotHttp,
        (_, _, SocketException or IOException or ObjectDisposedException) => answered ? Truncated : Unanswered,
        _ => NotHttp,
    };

    public static FetchFailure OfProxy(int status) => new(FailureKind.Proxy, status == 407
        ? "the proxy wants a valid user name and password (407); give them with --proxy-user"
        : $"the proxy did not connect to the host, and answered {status}");

    private static HttpRequestError? KindOf(Exception error) =>
        (error as HttpRequestException)?.HttpRequestError ?? (error as HttpIOException)?.HttpRequestError;
}

/// <summary>Carries a failure out through the handler and the decoders. It never leaves the fetcher.</summary>
internal sealed class FetchException(FetchFailure failure) : Exception(failure.Detail)
{
    public FetchException(FailureKind kind, string detail)
        : this(new FetchFailure(kind, detail))
    {
    }

    public FetchFailure Failure => failure;
}
