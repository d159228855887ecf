using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Seine.Fetching;

/// <summary>Answers one Digest challenge (RFC 7616), as often as asked. .NET keeps its own inside its HTTP client.</summary>
internal sealed partial class DigestLogin(Dictionary<string, string> challenge, HashAlgorithmName hash)
{
    private readonly string clientNonce = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private int count;

    /// <summary>Null if the challenge lacks a nonce, or wants an algorithm or a protection that is not supported.</summary>
    public static DigestLogin? Parse(string? parameters)
    {
        Dictionary<string, string> challenge = new(StringComparer.OrdinalIgnoreCase);
        foreach (Match match in Parameter().Matches(parameters ?? ""))
        {
            challenge[match.Groups["name"].Value] = Escaped().Replace(match.Groups["value"].Value, "$1");
        }

        var takesAuth = challenge.GetValueOrDefault("qop", "auth").Split(',', StringSplitOptions.TrimEntries).Contains("auth");
        return !takesAuth || !challenge.ContainsKey("nonce") || !HeaderField.IsValue(parameters) ? null
            : challenge.GetValueOrDefault("algorithm", "MD5").ToUpperInvariant() switch
            {
                "MD5" or "MD5-SESS" => new(challenge, HashAlgorithmName.MD5),
                "SHA-256" or "SHA-256-SESS" => new(challenge, HashAlgorithmName.SHA256),
                _ => null,
            };
    }

    public string Authorize(string user, string password, string method, string target)
    {
        var (realm, nonce) = (challenge.GetValueOrDefault("realm", ""), challenge["nonce"]);
        var algorithm = challenge.GetValueOrDefault("algorithm", "MD5");
        var secret = Hash($"{user}:{realm}:{password}");
        var isPerSession = algorithm.EndsWith("-sess", StringComparison.OrdinalIgnoreCase);
        secret = isPerSession ? Hash($"{secret}:{nonce}:{clientNonce}") : secret;
        var (counts, number) = (challenge.ContainsKey("qop"), $"{++count:x8}");
        var proof = Hash($"{secret}:{nonce}:{(counts ? $"{number}:{clientNonce}:auth:" : "")}{Hash($"{method}:{target}")}");
        return $"Digest username={Quote(user)}, realm={Quote(realm)}, nonce={Quote(nonce)}, uri={Quote(target)}, " +
            $"algorithm={algorithm}, response=\"{proof}\"" +
            (counts ? $", qop=auth, nc={number}, cnonce=\"{clientNonce}\"" : "") +
            (challenge.TryGetValue("opaque", out var opaque) ? $", opaque={Quote(opaque)}" : "");
    }

    private static string Quote(string text) =>
        $"\"{string.Concat(text.Where(letter => !char.IsControl(letter))).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    [GeneratedRegex("""(?<![\w-])(?<name>[\w-]+)\s*=\s*(?:"(?<value>(?>[^"\\]|\\.)*)"|(?<value>[^\s,]*))""")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escaped();

    private string Hash(string text) =>
        Convert.ToHexStringLower(CryptographicOperations.HashData(hash, Encoding.UTF8.GetBytes(text)));
}
