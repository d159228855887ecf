using Seine.Similarity.Matching;

namespace Seine.Similarity.Methods;

/// <summary>A definition of "duplicate". <see cref="MinHashMethod"/> suits most collections.</summary>
public abstract record DuplicateMethod
{
    private protected DuplicateMethod()
    {
    }

    /// <summary>The name and the settings, written the same on every machine.</summary>
    public sealed override string ToString() => FormattableString.Invariant(Description);

    private protected abstract FormattableString Description { get; }

    /// <param name="held">How many of the texts will be added to the matcher, at most.</param>
    internal abstract Matcher Start(Corpus corpus, int held);

    private protected static int AtLeastOne(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }
}
