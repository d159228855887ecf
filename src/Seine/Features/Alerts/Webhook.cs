using Seine.Urls;

namespace Seine.Alerts;

/// <summary>A receiver of alerts as JSON.</summary>
public sealed record Webhook(string Url)
{
    /// <summary>The start of the name of any variable that an author without <see cref="MayReachPrivate"/> signs with.</summary>
    private const string MembersPrefix = "SEINE_WEBHOOK_";

    /// <summary>The least relevance that is sent.</summary>
    public int Threshold { get; init; }

    /// <summary>The environment variable that holds the key to sign with. With none, requests are unsigned.</summary>
    public string? KeyVariable { get; init; }

    /// <summary>Its author is trusted with the machine's own network. Otherwise it reaches public addresses only.</summary>
    public bool MayReachPrivate { get; init; }

    internal void Validate()
    {
        Require.That(WebUrl.TryParse(Url, null, out var url), "A webhook is a whole URL, such as https://example.com/hook.");
        Require.That(
            !url.Site.HasCredentials,
            "A webhook's URL cannot hold a password, as a folder keeps no secrets. Sign it with a key.");
        if (KeyVariable is not null)
        {
            AlertChecks.RequireVariable(KeyVariable);
        }

        if (!MayReachPrivate)
        {
            // A signature would let its receiver guess at any other secret of the service.
            Require.That(
                KeyVariable?.StartsWith(MembersPrefix, StringComparison.Ordinal) != false,
                $"The key's variable must start with {MembersPrefix}.");
            AlertChecks.RequirePublic(url);
        }
    }
}
