namespace Seine.Parsing.Html;

/// <summary>One element of a <see cref="PageTree"/>. Its descendants follow it, up to the index <see cref="End"/>.</summary>
internal struct Element
{
    public Tag Tag;
    public Hints Hints;
    public int Parent;
    public int End;

    /// <summary>Where its start tag stands in the page, so that its attributes can be read again.</summary>
    public int Offset;

    public int TextStart;
    public int TextEnd;

    public readonly int TextLength => TextEnd - TextStart;
}
