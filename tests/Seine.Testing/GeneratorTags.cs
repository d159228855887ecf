using System.Text;
using System.Text.RegularExpressions;

namespace Seine.Testing;

/// <summary>Hides what a page says of the program that made it.</summary>
public static partial class GeneratorTags
{
    public static byte[] Strip(byte[] html) => Encoding.Latin1.GetBytes(Tag().Replace(Encoding.Latin1.GetString(html), ""));

    [GeneratedRegex("""<meta\b[^>]*\bname\s*=\s*["']?generator\b[^>]*>""", RegexOptions.IgnoreCase)]
    private static partial Regex Tag();
}
