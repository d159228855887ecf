using System.Buffers.Binary;
using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Seine.Testing;

/// <summary>The proxy's side of a login, for one connection. NTLM takes only the password <c>Password</c>.</summary>
internal sealed class ProxyLoginCheck(string login, IReadOnlyList<string> challenges)
{
    /// <summary>The MD4 hash of that password, as the examples of Microsoft's MS-NLMP give it. .NET has no MD4.</summary>
    private static readonly byte[] PasswordHash = Convert.FromHexString("a4f49c406510bdcab6824ee7c30fd852");

    private readonly byte[] nonce = RandomNumberGenerator.GetBytes(8);

    /// <summary>The 407 that a request gets, or null if it is logged in.</summary>
    public string? Refuse(string head)
    {
        var header = Regex.Match(head, @"\r\nProxy-Authorization: (\w+) (.*)\r\n");
        var (scheme, proof) = (header.Groups[1].Value, header.Groups[2].Value);
        var offered = challenges.FirstOrDefault(challenge => challenge.Split(' ')[0] == scheme);
        var ntlm = offered is "NTLM" or "Negotiate" ? NtlmMessage(Convert.FromBase64String(proof)) : [];
        if (ntlm is [_, _, _, _, _, _, _, _, 1, ..])
        {
            return $"HTTP/1.1 407 More\r\nProxy-Authenticate: {scheme} {NtlmChallenge(scheme)}\r\nContent-Length: 4\r\n\r\nMore";
        }

        var isRight = offered is not null && scheme switch
        {
            "Basic" => proof == Convert.ToBase64String(Encoding.UTF8.GetBytes(login)),
            "Digest" => IsRightDigest(offered, proof, head.Split(' ')),
            _ => ntlm.Length > 0 && IsRightNtlm(ntlm),
        };
        var offers = string.Concat(challenges.Select(challenge => $"Proxy-Authenticate: {challenge}\r\n"));
        return isRight ? null : $"HTTP/1.1 407 No\r\n{offers}Connection: close\r\n\r\n";
    }

    private static string Parameter(string text, string name) => Regex.Match(text, $"\\b{name}=\"?([^\",]*)").Groups[1].Value;

    private static byte[] NtlmMessage(byte[] token) =>
        token.AsSpan().IndexOf("NTLMSSP\0"u8) is >= 0 and var at ? token[at..] : [];

    private bool IsRightDigest(string challenge, string proof, string[] request)
    {
        var algorithm = Parameter(challenge, "algorithm");
        var (given, own) = (Parameter(challenge, "nonce"), Parameter(proof, "cnonce"));
        var secret = Hash(login.Replace(":", $":{Parameter(challenge, "realm")}:"));
        secret = algorithm.EndsWith("-sess", StringComparison.Ordinal) ? Hash($"{secret}:{given}:{own}") : secret;
        var counted = challenge.Contains("qop") ? $"{Parameter(proof, "nc")}:{own}:auth:" : "";
        return Parameter(proof, "opaque") == Parameter(challenge, "opaque") && Parameter(proof, "uri") == request[1]
            && Parameter(proof, "response") == Hash($"{secret}:{given}:{counted}{Hash($"{request[0]}:{request[1]}")}");

        string Hash(string text) => Convert.ToHexStringLower(CryptographicOperations.HashData(
            algorithm == "SHA-256" ? HashAlgorithmName.SHA256 : HashAlgorithmName.MD5, Encoding.UTF8.GetBytes(text)));
    }

    private string NtlmChallenge(string scheme)
    {
        // No target name; the usual flags; the nonce; a version; the names of a computer and a domain.
        byte[] message =
        [
            .. "NTLMSSP\0"u8, 2, 0, 0, 0, 0, 0, 0, 0, 56, 0, 0, 0, 0x15, 0x82, 0x88, 0xE2, .. nonce, .. new byte[8],
            16, 0, 16, 0, 56, 0, 0, 0, 6, 1, 0, 0, 0, 0, 0, 15, 1, 0, 2, 0, 80, 0, 2, 0, 2, 0, 68, 0, 0, 0, 0, 0,
        ];
        if (scheme == "NTLM")
        {
            return Convert.ToBase64String(message);
        }

        // The NegTokenResp of RFC 4178: incomplete, the mechanism NTLM, and its token.
        var writer = new AsnWriter(AsnEncodingRules.DER);
        using (writer.PushSequence(new(TagClass.ContextSpecific, 1)))
        using (writer.PushSequence())
        {
            Field(0, () => writer.WriteEncodedValue([0x0A, 1, 1]));
            Field(1, () => writer.WriteObjectIdentifier("1.3.6.1.4.1.311.2.2.10"));
            Field(2, () => writer.WriteOctetString(message));
        }

        return Convert.ToBase64String(writer.Encode());

        void Field(int tag, Action write)
        {
            using var field = writer.PushSequence(new(TagClass.ContextSpecific, tag));
            write();
        }
    }

    private bool IsRightNtlm(byte[] message)
    {
        var (answer, name) = (Field(20), login.Split(':')[0].Split('\\'));
        var key = Sign(PasswordHash, Encoding.Unicode.GetBytes(name[^1].ToUpperInvariant() + (name.Length > 1 ? name[0] : "")));
        return Sign(key, [.. nonce, .. answer[16..]]).SequenceEqual(answer.AsSpan(..16));

        byte[] Field(int at) => message.AsSpan(
            BinaryPrimitives.ReadInt32LittleEndian(message.AsSpan(at + 4)),
            BinaryPrimitives.ReadUInt16LittleEndian(message.AsSpan(at))).ToArray();

        static byte[] Sign(byte[] key, byte[] data) => CryptographicOperations.HmacData(HashAlgorithmName.MD5, key, data);
    }
}
