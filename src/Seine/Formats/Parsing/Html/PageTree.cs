namespace Seine.Parsing.Html;

/// <summary>
/// A page as two flat arrays: its visible text, and its elements in document order, each with its range of that text.
/// Element 0 is the root. End tags are implied and stray ones ignored much as the HTML Standard says, each in constant time,
/// but no element is ever moved.
/// </summary>
internal sealed class PageTree
{
    /// <summary>For each tag, the depth of its innermost open element, or 0.</summary>
    private readonly int[] innermost = new int[256];
    private Element[] elements = new Element[1024];
    private OpenElement[] open = new OpenElement[64];
    private int count;
    private int depth;
    private int unseen;
    private int preformatted;

    public TextBuffer Text { get; } = new();

    public ReadOnlySpan<Element> Elements => elements.AsSpan(0, count);

    public bool InForeignContent => open[depth].IsForeign;

    public bool IsInside(Tag tag) => Depth(tag) > 0;

    public void Reset(int pageLength)
    {
        Array.Clear(innermost);
        Text.Reset(pageLength);

        // Growing as the elements come would leave a copy behind at each step.
        if (elements.Length < pageLength / 40 && elements.Length < PageLimits.Elements)
        {
            elements = GC.AllocateUninitializedArray<Element>(Math.Min(pageLength / 20, PageLimits.Elements + 1));
        }

        (elements[0], open[0]) = (new Element { Tag = Tag.Body }, default);
        (count, depth, unseen, preformatted) = (1, 0, 0, 0);
    }

    public void Add(TokenKind kind, in HtmlTokenizer token, (Hints Hints, int Class) names)
    {
        if (kind == TokenKind.StartTag)
        {
            Start(token.Tag, names, token.Offset);
        }
        else if (kind == TokenKind.EndTag)
        {
            End(token.Tag);
        }
        else if (unseen == 0)
        {
            Text.Append(token.Rest, token.Text.Length, decode: kind == TokenKind.Text, preformatted > 0);
        }
    }

    public void AddRawText(ReadOnlySpan<byte> text)
    {
        if (unseen == 0)
        {
            Text.Append(text, decode: false, preformatted > 0);
        }
    }

    private void Start(Tag tag, (Hints Hints, int Class) names, int offset)
    {
        if (tag is Tag.Html or Tag.Head or Tag.Body || (tag.Is(Traits.TablePart) && tag != Tag.Table && !IsInside(Tag.Table)))
        {
            Text.Separate(' ');
            return;
        }

        CloseImplied(tag);
        if (tag == Tag.Br && unseen == 0)
        {
            AddBreak();
        }
        else if (!tag.Is(Traits.Void) || (tag is Tag.Img or Tag.Hr && unseen == 0))
        {
            Push(tag, names.Hints, names.Class, offset);
            CloseFrom(tag.Is(Traits.Void) ? depth : 0);
        }
    }

    public void End(Tag tag)
    {
        var target = tag.Is(Traits.Heading) ? InnermostHeading() : Depth(tag);
        if (target == depth)
        {
            CloseFrom(target);
        }
        else if (target == 0 || target < (tag.Is(Traits.TablePart) ? Depth(Tag.Table) : open[depth].Scope))
        {
            if (tag is Tag.P or Tag.Br && unseen == 0)
            {
                Text.Separate('\n');
            }
        }
        else if (target > open[depth].Block || !tag.Is(Traits.Overlaps))
        {
            var closesBlocks = tag.Is(Traits.Block | Traits.Unseen) || tag is Tag.Button or Tag.Object or Tag.Noscript;
            CloseFrom(closesBlocks || target > open[depth].Block ? target : 0);
        }
        else
        {
            // It cannot end before the block inside it does, so it stays open and loses its meaning.
            ref var overlapped = ref open[target];
            innermost[(byte)tag] = overlapped.Outer;
            overlapped.Tag = Tag.None;
            elements[overlapped.Index].Hints = Hints.None;
        }
    }

    public void Finish()
    {
        CloseFrom(1);
        Text.Separate('\n');
        (elements[0].End, elements[0].TextEnd) = (count, Text.Length);
    }

    private int Depth(Tag tag) => innermost[(byte)tag];

    private int InnermostHeading() =>
        Math.Max(Math.Max(Math.Max(Depth(Tag.H1), Depth(Tag.H2)), Depth(Tag.H3)),
            Math.Max(Math.Max(Depth(Tag.H4), Depth(Tag.H5)), Depth(Tag.H6)));

    private void AddBreak()
    {
        if (preformatted > 0)
        {
            Text.Append("\n"u8, decode: false, preformatted: true);
        }
        else if (Text.Span is [.., (byte)'\n'])
        {
            Text.EndParagraph();
        }
        else
        {
            Text.Separate('\n');
        }
    }

    private void CloseImplied(Tag tag)
    {
        if (tag is Tag.A or Tag.Button or Tag.Select && IsInside(tag))
        {
            End(tag);
        }

        if (!tag.Is(Traits.Block))
        {
            CloseFrom(tag is Tag.Option or Tag.Rt or Tag.Rp && open[depth].Tag is Tag.Option or Tag.Rt or Tag.Rp ? depth : 0);
            return;
        }

        while (InForeignContent)
        {
            CloseFrom(depth);
        }

        CloseIfInside(Depth(Tag.P), open[depth].Scope);
        var table = Depth(Tag.Table);
        switch (tag)
        {
            case Tag.Li:
                CloseIfInside(Depth(Tag.Li), open[depth].List);
                break;
            case Tag.Dd or Tag.Dt:
                CloseIfInside(Math.Max(Depth(Tag.Dd), Depth(Tag.Dt)), open[depth].List);
                break;
            case Tag.Td or Tag.Th:
                CloseIfInside(Math.Max(Depth(Tag.Caption), Math.Max(Depth(Tag.Td), Depth(Tag.Th))), table);
                break;
            case Tag.Tr:
                CloseFrom(1 + Math.Max(Math.Max(table, Depth(Tag.Tbody)), Math.Max(Depth(Tag.Thead), Depth(Tag.Tfoot))));
                break;
            case Tag.Tbody or Tag.Thead or Tag.Tfoot or Tag.Caption:
                CloseFrom(1 + table);
                break;
            case Tag.Table when table == open[depth].Scope:
                CloseFrom(table);
                break;
            case >= Tag.H1 and <= Tag.H6 when open[depth].Tag.Is(Traits.Heading):
                CloseFrom(depth);
                break;
        }
    }

    private void CloseIfInside(int target, int boundary) => CloseFrom(target > boundary ? target : 0);

    private void Push(Tag tag, Hints hints, int classHash, int offset)
    {
        if (count == elements.Length || depth + 1 == open.Length)
        {
            Grow();
        }

        SeparateAt(tag);
        ref var parent = ref open[depth++];
        open[depth] = new OpenElement
        {
            Tag = tag,
            Index = count,
            Outer = Depth(tag),
            Scope = tag.Is(Traits.Scope) ? depth : parent.Scope,
            List = tag.Is(Traits.Scope | Traits.List) ? depth : parent.List,
            IsForeign = tag is Tag.Svg or Tag.Math || (parent.IsForeign && tag != Tag.Foreignobject),
            Block = tag.Is(Traits.Block) ? depth : parent.Block,
        };

        // In code, "comment" and "meta" name colours.
        hints &= (preformatted > 0 || IsInside(Tag.Code)) && !tag.Is(Traits.Block | Traits.Control) ? Hints.Link : ~Hints.None;
        ref var element = ref elements[count++];
        (element.Tag, element.Hints, element.Class) = (tag, hints, classHash);
        (element.Parent, element.Offset, element.TextStart) = (parent.Index, offset, Text.Length);
        innermost[(byte)tag] = depth;
        unseen += tag.Is(Traits.Unseen) ? 1 : 0;
        preformatted += tag.Is(Traits.Preformatted) ? 1 : 0;
    }

    /// <summary>Closes the open element at this depth and all inside it. Depth 0 closes nothing.</summary>
    private void CloseFrom(int target)
    {
        while (target > 0 && (depth >= target || (depth > 0 && open[depth].Tag == Tag.None)))
        {
            ref var closed = ref open[depth--];
            innermost[(byte)closed.Tag] = closed.Outer;
            unseen -= closed.Tag.Is(Traits.Unseen) ? 1 : 0;
            preformatted -= closed.Tag.Is(Traits.Preformatted) ? 1 : 0;
            SeparateAt(closed.Tag);
            ref var element = ref elements[closed.Index];
            (element.End, element.TextEnd) = (count, Text.Length);
        }
    }

    private void SeparateAt(Tag tag)
    {
        if (!tag.Is(Traits.Block | Traits.Control) || unseen > 0)
        {
            return;
        }

        if (tag.Is(Traits.Line | Traits.Cell | Traits.Control))
        {
            Text.Separate(tag.Is(Traits.Line) ? '\n' : tag.Is(Traits.Cell) ? '\t' : ' ');
        }
        else
        {
            Text.EndParagraph();
        }
    }

    private void Grow()
    {
        PageLimits.Check(count, PageLimits.Elements, "elements");
        PageLimits.Check(depth + 1, PageLimits.Nesting, "levels of nesting");
        Array.Resize(ref elements, count == elements.Length ? Math.Min(count * 4, PageLimits.Elements + 1) : elements.Length);
        Array.Resize(ref open, depth + 1 == open.Length ? Math.Min(depth * 2, PageLimits.Nesting) + 1 : open.Length);
    }

    private struct OpenElement
    {
        public Tag Tag;

        /// <summary>It is SVG or MathML, and so is what it holds.</summary>
        public bool IsForeign;

        public int Index;

        /// <summary>The depth of the next open element with the same tag.</summary>
        public int Outer;

        // The depths of the nearest scope boundary, list and block, this element included.
        public int Scope;
        public int List;
        public int Block;
    }
}
