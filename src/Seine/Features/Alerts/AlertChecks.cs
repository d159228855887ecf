using System.Net;
using System.Text.RegularExpressions;
using Seine.Fetching;
using Seine.Urls;

namespace Seine.Alerts;

/// <summary>The checks that the settings of watches and of alerts share. Each throws an <see cref="InputException"/>.</summary>
internal static partial class AlertChecks
{
    public static void RequireThreshold(int threshold) =>
        Require.That(threshold is >= 0 and <= 100, $"A threshold is a relevance from 0 to 100, which {threshold} is not.");

    public static void RequireOwner(string? owner) => Require.That(
        owner is { Length: > 0 and <= 64 } && owner == owner.Trim() && !owner.Any(char.IsControl),
        "An owner is a name of 1 to 64 characters on one line, such as ana.");

    /// <summary>The message does not repeat the value, which may be the very secret.</summary>
    public static void RequireVariable(string? name) => Require.That(
        name is not null && VariableName().IsMatch(name),
        "A secret is never kept in the folder. Give the name of an environment variable that holds it, in capitals, "
        + "such as SEINE_WEBHOOK_KEY.");

    /// <summary>Refuses at once what is plainly private. A name is checked each time that it is looked up.</summary>
    public static void RequirePublic(WebUrl url) => Require.That(
        IPAddress.TryParse(url.Host, out var address) ? AddressGuard.IsPublic(address) : !AddressGuard.IsLocalName(url.Host),
        $"{url.Host} is a private address, which only an administrator may use.");

    [GeneratedRegex(@"^[A-Z_][A-Z0-9_]{0,99}\z")]
    private static partial Regex VariableName();
}
