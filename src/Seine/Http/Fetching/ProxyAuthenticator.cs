using System.Net;
using System.Net.Http.Headers;
using System.Net.Security;

namespace Seine.Fetching;

/// <summary>
/// Logs one connection in to an HTTP proxy. It starts with the scheme that last worked, and after a 407 tries each that the
/// proxy offers, the strongest first.
/// </summary>
internal sealed class ProxyAuthenticator(ProxyRoute proxy, string user, string password) : IDisposable
{
    private const string ManagedNtlm = "System.Net.Security.UseManagedNtlm";

    private static readonly string[] Schemes = ["Negotiate", "NTLM", "Digest", "Basic"];

    private static readonly FetchFailure Unsupported =
        new(FailureKind.Proxy, "the proxy wants a kind of login (407) other than Basic, Digest, NTLMv2 and Negotiate");

    /// <summary>The schemes that have been answered in this request, so that a wrong password ends it.</summary>
    private readonly HashSet<string> tried = [];
    private string scheme = proxy.LoginScheme;
    private DigestLogin? digest;
    private NegotiateAuthentication? handshake;
    private string? token;

    static ProxyAuthenticator()
    {
        // Otherwise NTLM on Linux needs a GSSAPI plug-in that few machines have.
        if (OperatingSystem.IsLinux() && !AppContext.TryGetSwitch(ManagedNtlm, out _))
        {
            AppContext.SetSwitch(ManagedNtlm, true);
        }
    }

    /// <summary>The next value of Proxy-Authorization. Null once NTLM or Negotiate has logged the connection in.</summary>
    public string? Authorize(string method, string target)
    {
        if (scheme == "Basic")
        {
            tried.Add(scheme);
            return SeedCredentials.Basic($"{user}:{password}");
        }

        if (scheme == "Digest")
        {
            return digest?.Authorize(user, password, method, target);
        }

        (var next, token) = (handshake is not null || Begin() ? token : null, null);
        return next is null ? null : $"{scheme} {next}";
    }

    /// <summary>Takes the Proxy-Authenticate headers of a 407, and returns null if something is left to try.</summary>
    public FetchFailure? Challenge(IReadOnlyList<string> headers)
    {
        using var parser = new HttpResponseMessage();
        parser.Headers.TryAddWithoutValidation("Proxy-Authenticate", headers);
        var offers = parser.Headers.ProxyAuthenticate.ToLookup(offer => offer.Scheme, StringComparer.OrdinalIgnoreCase);
        var challenge = handshake is null ? null : offers[scheme].FirstOrDefault()?.Parameter;
        if (challenge is not null && Step(challenge))
        {
            return null;
        }

        var wasAnswered = challenge is null && (offers.Count == 0 || (offers.Contains(scheme) && tried.Contains(scheme)));
        Reset();
        return Schemes.Any(name => offers.Contains(name) && tried.Add(name) && Start(name, offers[name])) ? null
            : wasAnswered ? FetchFailure.ProxyLogin
            : Unsupported;
    }

    public void Succeeded()
    {
        proxy.LoginScheme = scheme;
        tried.Clear();
    }

    /// <summary>Forgets a handshake, which holds for one socket only.</summary>
    public void Reset()
    {
        handshake?.Dispose();
        (handshake, token) = (null, null);
    }

    public void Dispose() => Reset();

    private bool Start(string name, IEnumerable<AuthenticationHeaderValue> offers)
    {
        scheme = name;
        return name switch
        {
            "Basic" => true,
            "Digest" => offers.Any(offer => (digest = DigestLogin.Parse(offer.Parameter)) is not null),
            _ => Begin(),
        };
    }

    private bool Begin()
    {
        tried.Add(scheme);
        handshake = new NegotiateAuthentication(new NegotiateAuthenticationClientOptions
        {
            Package = scheme,
            TargetName = $"HTTP/{proxy.Host}",
            Credential = user.Split('\\', 2) is [var domain, var name]
                ? new NetworkCredential(name, password, domain)
                : new NetworkCredential(user, password),
        });
        return Step(challenge: null);
    }

    private bool Step(string? challenge)
    {
        try
        {
            token = handshake!.GetOutgoingBlob(challenge, out var status);
            return token is not null
                && status is NegotiateAuthenticationStatusCode.ContinueNeeded or NegotiateAuthenticationStatusCode.Completed;
        }
        catch (SystemException error) when (error is not OutOfMemoryException)
        {
            // .NET throws several kinds of exception at a challenge that it cannot read, such as that of NTLMv1.
            return false;
        }
    }
}
