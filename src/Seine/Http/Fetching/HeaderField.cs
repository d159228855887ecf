using System.Buffers;
using System.Text;

namespace Seine.Fetching;

/// <summary>What may stand in a header, so that no text can start a line of its own.</summary>
internal static class HeaderField
{
    private static readonly SearchValues<byte> Token =
        SearchValues.Create("!#$%&'*+-.^_`|~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8);

    private static readonly string[] Reserved =
        ["Host", "Connection", "Content-Length", "Transfer-Encoding", "Upgrade", "Expect", "TE", "Proxy-Authorization"];

    /// <summary>Whether a user or a page's script may send this header. Those that frame or route a request are ours.</summary>
    public static bool MayBeSet(string name) => IsName(name) && !Reserved.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Checks a header that a program wants to send.</summary>
    /// <exception cref="InputException">It cannot be sent. The message names it, and does not quote its value.</exception>
    public static void Check(string name, string? value)
    {
        var problem = !IsName(name) ? "has a name that HTTP does not allow"
            : !MayBeSet(name) ? "frames or routes the request, so it cannot be set"
            : value is null || !IsValue(value) ? "must have a value of one line, with no control characters"
            : null;
        if (problem is not null)
        {
            // What follows the first wrong character may be a value that was put in the name.
            var shown = string.Concat(name.TakeWhile(letter => letter < 128 && Token.Contains((byte)letter)));
            throw new InputException($"The header \"{shown}{(shown == name ? "" : "...")}\" {problem}.");
        }
    }

    public static bool IsName(ReadOnlySpan<byte> text) => !text.IsEmpty && !text.ContainsAnyExcept(Token);

    public static bool IsName(string text) => IsName(Encoding.UTF8.GetBytes(text));

    public static bool IsValue(ReadOnlySpan<char> text) =>
        !text.ContainsAnyInRange('\0', '\b') && !text.ContainsAnyInRange('\n', '\u001f') && !text.Contains('\u007f');
}
