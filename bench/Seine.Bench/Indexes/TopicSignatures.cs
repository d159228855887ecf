using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Seine.Bench.Indexes;

/// <summary>TF-IDF SimHash signatures of made-up documents that have topics, as real ones do, but no near-duplicates.</summary>
/// <remarks>
/// A document has 100 words. A third come from the whole language, a third from one of 100 subjects, and a third from one of
/// that subject's 100 topics. Words, subjects and topics are each drawn by Zipf's law.
/// </remarks>
internal sealed class TopicSignatures
{
    public const int Bits = 1024;
    private const int Vocabulary = 30_000;
    private const int Subjects = 100;
    private const int TopicsOfSubject = 100;
    private const int WordsOfSubject = 2000;
    private const int WordsOfTopic = 200;
    private const int WordsOfDocument = 100;

    private readonly Random random = new(1);

    // For each word, its inverse document frequency with the sign of each bit of its hash.
    private readonly short[][] vectors = new short[Vocabulary][];

    public TopicSignatures()
    {
        const int Sample = 20_000;
        var documentsWith = Enumerable.Range(0, Sample).SelectMany(_ => Document().Distinct()).CountBy(word => word)
            .ToDictionary();
        for (var word = 0; word < Vocabulary; word++)
        {
            var weight = (int)(16 * Math.Log(Sample / (1.0 + documentsWith.GetValueOrDefault(word))));
            vectors[word] = random.GetItems([(short)weight, (short)-weight], Bits);
        }
    }

    public int[] Document()
    {
        var subject = Zipf(Subjects);
        var topic = (subject * TopicsOfSubject) + Zipf(TopicsOfSubject);
        return [.. Enumerable.Range(0, WordsOfDocument).Select(i => (i % 3) switch
        {
            0 => Zipf(Vocabulary),
            1 => Word(subject, Zipf(WordsOfSubject)),
            _ => Word(Subjects + topic, Zipf(WordsOfTopic)),
        })];
    }

    public ulong[] Sign(int[] document)
    {
        Span<short> sums = stackalloc short[Bits];
        var totals = MemoryMarshal.Cast<short, Vector<short>>(sums);
        foreach (var word in document)
        {
            var vector = MemoryMarshal.Cast<short, Vector<short>>(vectors[word].AsSpan());
            for (var i = 0; i < totals.Length; i++)
            {
                totals[i] += vector[i];
            }
        }

        var signature = new ulong[Bits / 64];
        for (var bit = 0; bit < Bits; bit++)
        {
            signature[bit / 64] |= (ulong)((ushort)sums[bit] >> 15) << bit;
        }

        return signature;
    }

    private static int Word(int owner, int rank) =>
        (int)(XxHash3.HashToUInt64([], ((long)owner << 32) | (uint)rank) % Vocabulary);

    private int Zipf(int count) => (int)Math.Pow(count + 1, random.NextDouble()) - 1;
}
