using System.Collections.Frozen;

namespace Seine.Similarity.Text;

/// <summary>English words that say little of a text's subject. Negations are left out: dropping one reverses a text.</summary>
internal static class StopWords
{
    private const string English = """
        a an the this that these those each some any such other own same both
        i me my myself we us our ours ourselves you your yours yourself yourselves he him his himself she her hers herself
        it its itself they them their theirs themselves who whom whose which what s
        am is are was were be been being have has had having do does did doing will would shall should can could may might
        of to in on at by for from with into onto upon about as through during between
        and or but if so than then because while when where why how there here also just very too
        """;

    private static readonly FrozenSet<ulong> Hashes = HashAll();

    /// <param name="word">A hash from <see cref="Words"/>.</param>
    public static bool Contains(ulong word) => Hashes.Contains(word);

    /// <summary>Moves the other words to the front and returns them. A text of stop words alone keeps them all.</summary>
    /// <param name="rehash">Gives the hash to return for a word that stays, from the word and its present hash.</param>
    public static Span<ulong> Drop(Words words, Func<Span<byte>, ulong, ulong> rehash)
    {
        var hashes = words.Hashes;
        var (count, keepAll) = (0, true);
        for (var i = 0; i < hashes.Length && keepAll; i++)
        {
            keepAll = Contains(hashes[i]);
        }

        for (var i = 0; i < hashes.Length; i++)
        {
            if (keepAll || !Contains(hashes[i]))
            {
                hashes[count++] = rehash(words[i], hashes[i]);
            }
        }

        return hashes[..count];
    }

    private static FrozenSet<ulong> HashAll()
    {
        using var words = new Words(English);
        return FrozenSet.Create<ulong>(words.Hashes);
    }
}
