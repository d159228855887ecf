using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Seine.Web.Markup;

/// <summary>
/// Markup, written as an interpolated string. Whatever stands in a hole is escaped unless it is markup itself, and a string never
/// converts to markup, so text from a page cannot become an element by mistake. Attributes are always in double quotes.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + (16 * formattedCount));

    public static Html Empty => new(0, 0);

    public void AppendLiteral(string markup) => text.Append(markup);

    public void AppendFormatted(Html? markup) => text.Append(markup?.text);

    public void AppendFormatted(string? value) => text.Append(WebUtility.HtmlEncode(value));

    public void AppendFormatted<T>(T value, string? format = null) where T : struct, IFormattable =>
        AppendFormatted(value.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => text.ToString();
}
