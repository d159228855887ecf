using System.Text;

namespace Seine.Parsing.Html;

/// <summary>Finds the end of the stretches in which <c>&lt;</c> starts no tag.</summary>
internal static class RawText
{
    /// <summary>The length of the comment, doctype or processing instruction at the start.</summary>
    public static int CommentLength(ReadOnlySpan<byte> html)
    {
        var isComment = html.StartsWith("<!--"u8);
        for (var end = 0; html[end..].IndexOf((byte)'>') is >= 0 and var next;)
        {
            end += next + 1;
            if (!isComment || html[..end].EndsWith("-->"u8) || html[4..end].EndsWith("--!>"u8))
            {
                return end;
            }
        }

        return html.Length;
    }

    /// <summary>The length of a raw element's content. <paramref name="startTag"/> begins with the element's name.</summary>
    public static int Length(ReadOnlySpan<byte> html, Tag tag, ReadOnlySpan<byte> startTag)
    {
        if (tag is Tag.Plaintext or Tag.Script)
        {
            return tag == Tag.Script ? ScriptLength(html) : html.Length;
        }

        var name = startTag[..startTag.IndexOfAny("\t\n\f\r />"u8)];
        for (var at = 0; html[at..].IndexOf("</"u8) is >= 0 and var next;)
        {
            at += next + 2;
            if (StartsWithName(html[at..], name))
            {
                return at - 2;
            }
        }

        return html.Length;
    }

    /// <summary>Between <c>&lt;!--</c> and <c>--&gt;</c>, a script may write a whole script element without ending.</summary>
    private static int ScriptLength(ReadOnlySpan<byte> html)
    {
        bool escaped = false, nested = false;
        for (var at = 0; html[at..].IndexOfAny((byte)'<', (byte)(escaped ? '>' : '<')) is >= 0 and var next;)
        {
            at += next + 1;
            var rest = html[at..];
            if (html[at - 1] == '>')
            {
                escaped = !html[..at].EndsWith("-->"u8);
                nested &= escaped;
            }
            else if (rest is [(byte)'/', .. var name] && StartsWithName(name, "script"u8))
            {
                if (!nested)
                {
                    return at - 1;
                }

                nested = false;
            }
            else
            {
                nested |= escaped && StartsWithName(rest, "script"u8);
                escaped |= rest.StartsWith("!--"u8);
            }
        }

        return html.Length;
    }

    private static bool StartsWithName(ReadOnlySpan<byte> html, ReadOnlySpan<byte> name) =>
        html.Length > name.Length
        && Ascii.EqualsIgnoreCase(html[..name.Length], name)
        && "\t\n\f\r />"u8.Contains(html[name.Length]);
}
