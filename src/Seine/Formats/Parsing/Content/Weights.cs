using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>How much text an element holds, in bytes, less what is dropped inside it.</summary>
internal struct Weight
{
    public int Text;

    /// <summary>The part of the text that is in links.</summary>
    public int Linked;

    /// <summary>The part that is in paragraphs of some length, outside their links.</summary>
    public int Prose;

    /// <summary>Prose, counted for less the more deeply it is divided: highest on the direct container of an article.</summary>
    public int Score;

    /// <summary>The text and links in the blocks inside it, and the text of the largest child.</summary>
    public int BlockText, BlockLinked, LargestChild;

    /// <summary>The hints on it and on what is kept inside it.</summary>
    public Hints Holds;

    public bool Dropped;

    public readonly int Plain => Text - Linked;

    public readonly bool IsMostlyLinks => Linked * 3L > Text * 2L;
}

/// <summary>Weighs every element of a page in one pass from the leaves up, dropping those that look like noise.</summary>
internal sealed class Weights(PageTree tree)
{
    public const int ShortestProse = 50;

    private Weight[] weights = [];

    /// <summary>The hints on the dropped elements that hold text.</summary>
    public Hints DroppedHints { get; private set; }

    public ref Weight this[int element] => ref weights[element];

    /// <param name="noise">The hints that drop an element, unless it proves to be a wrapper of the content.</param>
    /// <param name="kept">An element that is kept, with its ancestors and all of its class.</param>
    public void Measure(Hints noise, int headline, int kept)
    {
        var elements = tree.Elements;
        weights = weights.Length >= elements.Length ? weights : new Weight[Math.Max(elements.Length, 2 * weights.Length)];
        var all = weights.AsSpan(0, elements.Length);
        all.Clear();
        DroppedHints = Hints.None;
        for (var i = elements.Length - 1; i >= 0; i--)
        {
            ref readonly var element = ref elements[i];
            ref var weight = ref all[i];
            var isBlock = element.Tag.Is(Traits.Block) || i == 0;
            weight.Text += element.TextLength;
            weight.Holds |= element.Hints;
            if (element.Hints.HasFlag(Hints.Link))
            {
                (weight.Linked, weight.BlockLinked, weight.Prose, weight.Score) = (weight.Text, weight.BlockText, 0, 0);
            }
            else if (isBlock && weight.Text - weight.BlockText >= ShortestProse && !element.Tag.Is(Traits.Heading))
            {
                var linked = weight.Linked - weight.BlockLinked;
                var plain = weight.Text - weight.BlockText - linked;
                weight.Prose += plain > linked ? plain : 0;
                weight.Score += plain > linked ? plain : 0;
            }

            if (i == 0)
            {
                break;
            }

            ref var parent = ref all[element.Parent];
            var isNoise = (element.Hints & noise) != 0
                || (weight.Prose > 0 && BoilerplatePhrases.IsAboutCookies(tree, i, headline));
            if (isNoise && !element.Holds(i, kept) && (element.Class == 0 || element.Class != elements[kept].Class)
                && !IsWrapper(element, weight, element.Holds(i, headline)) && !IsPartOfLine(element, weight))
            {
                weight.Dropped = true;
                DroppedHints |= weight.Text > 0 ? element.Hints : Hints.None;
                parent.Text -= element.TextLength;
                continue;
            }

            parent.Text -= element.TextLength - weight.Text;
            parent.Linked += weight.Linked;
            parent.Holds |= weight.Holds;
            if (isBlock || weight.BlockText > 0)
            {
                parent.BlockText += isBlock ? weight.Text : weight.BlockText;
                parent.BlockLinked += isBlock ? weight.Linked : weight.BlockLinked;
                parent.LargestChild = Math.Max(parent.LargestChild, weight.Text);
                parent.Prose += weight.Prose;
                parent.Score += weight.Score == 0 ? 0 : PassedUp(element.Tag, weight);
            }
        }
    }

    /// <summary>A paragraph, a list or a mere wrapper hands on its whole score, and a division with parts half of it.</summary>
    private static int PassedUp(Tag tag, in Weight weight)
    {
        var isWhole = weight.BlockText == 0 || weight.LargestChild > weight.Text * 0.95
            || tag is Tag.Ul or Tag.Ol or Tag.Dl or Tag.Blockquote or Tag.Tbody or Tag.Table;
        return isWhole ? weight.Score : (int)((long)weight.Score * weight.Plain / (weight.Text * 2L));
    }

    /// <summary>A cell named "share" is data, and a word named "date" is part of its sentence.</summary>
    private bool IsPartOfLine(in Element element, in Weight weight) =>
        element.Tag.Is(Traits.Cell)
            ? !element.Hints.HasFlag(Hints.Chrome) && weight.BlockText + weight.Linked == 0
            : (element.Hints & (Hints.Chrome | Hints.Suspect)) == 0 && !element.Tag.Is(Traits.Block)
                && weight.Text < ShortestProse && tree.Elements[element.Parent].Tag is Tag.P or Tag.Li or Tag.Td
                && tree.Elements[element.Parent].TextLength > weight.Text + ShortestProse;

    private bool IsWrapper(in Element element, in Weight weight, bool holdsHeadline) =>
        (weight.Holds.HasFlag(Hints.Main) && weight.Text > 0 && (holdsHeadline || weight.Prose > 0))
        || (holdsHeadline && (weight.Prose > 400 || weight.Text * 2 > tree.Text.Length))
        || ((element.Hints & (Hints.Body | Hints.Comments | Hints.Chrome)) == Hints.Body && weight.Prose > 400)
        || (weight.Prose > 200 && element.TextLength > tree.Text.Length * 0.9);
}
