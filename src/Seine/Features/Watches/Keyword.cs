using System.Globalization;

namespace Seine.Watching;

/// <summary>A word or a phrase that a watch looks for. Case and English endings do not matter.</summary>
/// <param name="Weight">Its part in the relevance, from 1 to 100.</param>
public sealed record Keyword(string Text, int Weight = 1)
{
    /// <summary>Reads <c>WORDS</c>, <c>WORDS=WEIGHT</c> or <c>WORDS:WEIGHT</c>.</summary>
    public static Keyword Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var mark = text.AsSpan().LastIndexOfAny('=', ':');
        var isTime = mark > 0 && text[mark] == ':' && char.IsAsciiDigit(text[mark - 1]);
        return mark > 0 && !isTime
            && int.TryParse(text.AsSpan(mark + 1), NumberStyles.Integer, CultureInfo.InvariantCulture, out var weight)
            ? new(text[..mark].Trim(), weight)
            : new(text.Trim());
    }

    /// <summary>Text that <see cref="Parse"/> reads back.</summary>
    public override string ToString() => Parse(Text) == this ? Text : $"{Text}={Weight}";
}
