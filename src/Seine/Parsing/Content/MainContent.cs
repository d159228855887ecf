using System.Text;
using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>Chooses the part of a page that is its content: one root element, less some elements inside it.</summary>
internal sealed class MainContent(PageTree tree)
{
    public string Text()
    {
        var elements = tree.Elements;
        var text = tree.Text.Span;
        var kept = new StringBuilder();
        var from = 0;
        for (var i = 1; i < elements.Length; i++)
        {
            ref readonly var element = ref elements[i];
            var isNoise = (element.Hints & Hints.Chrome) != 0
                || ((element.Hints & (Hints.NamedChrome | Hints.Header | Hints.Aside)) != 0 && element.TextLength * 2 < text.Length);
            if (isNoise)
            {
                kept.Append(Encoding.UTF8.GetString(text[from..element.TextStart]));
                (from, i) = (element.TextEnd, element.End - 1);
            }
        }

        return kept.Append(Encoding.UTF8.GetString(text[from..])).ToString().Trim();
    }
}
