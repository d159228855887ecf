using System.Text;
using System.Text.Unicode;
using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>What a page says that it is.</summary>
[Flags]
internal enum PageKind
{
    Undeclared = 0,
    Article = 1,
    Discussion = 2,
}

/// <summary>The part of a page that is its content: one root element, less some elements inside it.</summary>
internal sealed class MainContent(PageTree tree)
{
    private readonly Weights weights = new(tree);

    public int Root { get; private set; }

    public Headline Headline { get; private set; }

    public bool IsDropped(int element) => weights[element].Dropped;

    /// <summary>Whether the element's text is part of the content.</summary>
    public bool Keeps(int element)
    {
        while (element > Root && !IsDropped(element))
        {
            element = tree.Elements[element].Parent;
        }

        return element == Root;
    }

    public void Choose(string? title, PageKind genre)
    {
        Headline = Headline.Find(tree, title);
        if ((genre != PageKind.Article || !ChooseArticle()) && !ChoosePage(genre))
        {
            ChooseArticle();
        }

        BoilerplatePhrases.Drop(tree, weights, Root, Headline.Index);
    }

    public string? HeadlineText()
    {
        ref readonly var heading = ref tree.Elements[Headline.Index];
        var text = tree.Text.Span[heading.TextStart..heading.TextEnd];
        return heading.Tag == Tag.H1 ? TextBuffer.OneLine(text, decode: false) : null;
    }

    public string Text(int root) => Encoding.UTF8.GetString(Utf8Text(root).Span);

    /// <summary>The text of an element, less what is dropped inside it, as valid UTF-8.</summary>
    public ReadOnlyMemory<byte> Utf8Text(int root)
    {
        var elements = tree.Elements;
        var text = tree.Text.Span;
        var kept = GC.AllocateUninitializedArray<byte>(elements[root].TextLength);
        var (from, length) = (elements[root].TextStart, 0);
        for (var i = root + 1; i < elements[root].End; i++)
        {
            if (weights[i].Dropped)
            {
                // Its text goes, but not the break that follows it.
                var dropped = text[elements[i].TextStart..elements[i].TextEnd];
                Append(text[from..elements[i].TextStart]);
                from = length > 0 && kept[length - 1] > ' '
                    ? elements[i].TextStart + dropped.TrimEnd("\t\n "u8).Length
                    : elements[i].TextEnd;
                i = elements[i].End - 1;
            }
        }

        Append(text[from..elements[root].TextEnd]);
        var result = kept.AsMemory(0, length).TrimEnd("\t\n "u8).TrimStart((byte)'\n');
        return Utf8.IsValid(result.Span) ? result : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(result.Span));

        void Append(ReadOnlySpan<byte> part)
        {
            part = length > 0 && kept[length - 1] == ' ' && part is [(byte)' ', ..] ? part[1..] : part;
            part.CopyTo(kept.AsSpan(length));
            length += part.Length;
        }
    }

    private bool ChooseArticle()
    {
        var core = FindCore(ArticleBody.Noise, discount: 0.25);
        Root = ArticleBody.Root(tree, weights, core, Headline.Index);
        ArticleBody.Trim(tree, weights, Root, Headline);
        return weights[Root].Prose >= ArticleBody.Shortest;
    }

    /// <summary>Returns false for a page that proves to be an article, though it does not say so.</summary>
    private bool ChoosePage(PageKind genre)
    {
        var core = FindCore(PageBody.Noise | Hints.Comments, discount: 0.1);
        var isDiscussion = genre.HasFlag(PageKind.Discussion);
        if (genre == PageKind.Undeclared && ArticleBody.IsNamedAsOne(tree, weights, core))
        {
            return false;
        }

        if (weights.DroppedHints.HasFlag(Hints.Comments) && (isDiscussion || !ArticleBody.StandsAlone(tree, weights, core)))
        {
            core = FindCore(PageBody.Noise, discount: 0.1);
        }

        Root = PageBody.Root(tree, weights, core, Headline.Index);
        PageBody.Trim(tree, weights, Root, Headline.Index);
        return true;
    }

    /// <summary>Weighs the page, and once more if its prose turns out to stand inside something that was dropped.</summary>
    private int FindCore(Hints noise, double discount)
    {
        weights.Measure(noise, Headline.Index, kept: 0);
        var core = ProseContainer.Find(tree, weights, Headline.Index, discount);
        for (var outer = core; outer != 0; outer = tree.Elements[outer].Parent)
        {
            if (weights[outer].Dropped)
            {
                weights.Measure(noise, Headline.Index, kept: outer);
                break;
            }
        }

        return core;
    }
}
