using System.Security.Cryptography;
using System.Text;

namespace Seine.Tests.Warc;

/// <summary>Records spelled out by hand, so that the reader is not tested against our own writer alone.</summary>
internal static class SampleWarc
{
    public static byte[] Record(string type, string uri, byte[] block, string fields = "") =>
    [
        .. Encoding.UTF8.GetBytes($"WARC/1.1\r\nWARC-Type: {type}\r\nWARC-Target-URI: {uri}\r\n{fields}"),
        .. Encoding.UTF8.GetBytes($"WARC-Block-Digest: {Digest(block)}\r\nContent-Length: {block.Length}\r\n\r\n"),
        .. block,
        .. "\r\n\r\n"u8,
    ];

    public static byte[] Response(string uri, string headers, ReadOnlySpan<byte> body, string fields = "") =>
        Record("response", uri, [.. Encoding.UTF8.GetBytes($"HTTP/1.1 200 OK\r\n{headers}\r\n\r\n"), .. body], fields);

    public static string Digest(ReadOnlySpan<byte> bytes) => "sha256:" + Convert.ToHexStringLower(SHA256.HashData(bytes));
}
