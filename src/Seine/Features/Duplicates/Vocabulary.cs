using System.Runtime.InteropServices;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Text;

namespace Seine.Duplicates;

/// <summary>The words that a text uses, stop words aside: what texts on one subject have in common.</summary>
internal static class Vocabulary
{
    public const int Bits = 1024;

    private const int BitsPerBin = 4;
    private const int Bins = Bits / BitsPerBin;

    /// <summary>
    /// A signature whose Hamming distance to another falls as their vocabularies overlap. Each word is hashed to one bin, and a
    /// bin gives a few bits of its least hash, or of the next bin's if it has none (Shrivastava and Li's densified
    /// one-permutation hashing). That takes one step a word, where a SimHash of this length takes sixteen.
    /// </summary>
    public static byte[] Sign(Words words)
    {
        Span<ulong> least = stackalloc ulong[Bins];
        least.Fill(ulong.MaxValue);
        foreach (var word in words.Hashes)
        {
            if (word < least[(int)(word % Bins)] && !StopWords.Contains(word))
            {
                least[(int)(word % Bins)] = word;
            }
        }

        var signature = new byte[Bits / 8];
        var hash = least[Math.Max(0, least.IndexOfAnyExcept(ulong.MaxValue))];
        for (var bin = Bins - 1; bin >= 0; bin--)
        {
            hash = least[bin] == ulong.MaxValue ? hash : least[bin];
            signature[bin / 2] |= (byte)(Mixing.Scramble(hash, bin) >> (64 - BitsPerBin) << (bin % 2 * BitsPerBin));
        }

        return signature;
    }

    public static ReadOnlySpan<ulong> AsNumbers(ReadOnlySpan<byte> signature) => MemoryMarshal.Cast<byte, ulong>(signature);

    /// <summary>A word weighs 1 + ln(its count), so that a few common ones do not decide the cosine.</summary>
    public static Term[] Weigh(string text) =>
        Array.ConvertAll(TermVectors.Count(text, WordHash.Default), term => term with { Weight = 1 + Math.Log(term.Weight) });
}
