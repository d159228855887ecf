using System.Net.Security;

namespace Seine.Fetching;

/// <summary>The ways in which a server that speaks only HTTP/2 meets a client that offers only HTTP/1.1.</summary>
internal static class Http2Signs
{
    /// <param name="chosen">What it chose in the handshake of a new connection; null if none was completed.</param>
    public static bool TurnedDownHttp1(SslApplicationProtocol? chosen, FetchResult result) => (chosen, result.Response) switch
    {
        (null, _) => result.Failure == TlsConnector.NoCommonProtocol,
        (_, { Status: 426 or 505 }) => true,
        _ when chosen == SslApplicationProtocol.Http11 => false,

        // It hangs up, or sends frames regardless.
        (_, null) => result.Failure == FetchFailure.Unanswered || result.Failure == FetchFailure.NotHttp,

        // Node.js and Kestrel explain themselves in a line of text.
        (_, { Status: 400 or 403, Body: { Length: < 512 } text }) =>
            text.Span.IndexOf("ALPN"u8) >= 0 || text.Span.IndexOf("HTTP/2"u8) >= 0,
        _ => false,
    };
}
