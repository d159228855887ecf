namespace Seine.Parsing.Html;

/// <summary>One element of a <see cref="PageTree"/>. Its descendants follow it, up to the index <see cref="End"/>.</summary>
internal struct Element
{
    public Tag Tag;
    public Hints Hints;

    /// <summary>A hash of its class attribute, or 0: equal on the items of a listing and the posts of a thread.</summary>
    public int Class;

    public int Parent;
    public int End;

    /// <summary>Where its start tag stands in the page, so that its attributes can be read again.</summary>
    public int Offset;

    public int TextStart;
    public int TextEnd;

    public readonly int TextLength => TextEnd - TextStart;

    /// <summary>Whether the other element is this one, which stands at <paramref name="index"/>, or is inside it.</summary>
    public readonly bool Holds(int index, int other) => other >= index && other < End;
}
