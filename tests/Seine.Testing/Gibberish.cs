namespace Seine.Testing;

/// <summary>Sentences of made-up words. Texts from different seeds have nothing in common but chance.</summary>
public static class Gibberish
{
    private const string Letters = "abcdefghijklmnopqrstuvwxyz";

    public static string Of(int seed, int sentences)
    {
        var random = new Random(seed);
        return string.Join(' ', Enumerable.Range(0, sentences).Select(_ => string.Join(
            ' ', Enumerable.Range(0, random.Next(8, 16)).Select(_ => random.GetString(Letters, random.Next(3, 9)))) + "."));
    }

    /// <summary>Changes the words of each sentence.</summary>
    public static string Edit(string text, Action<string[]> edit) => string.Join(' ', text[..^1].Split(". ").Select(sentence =>
    {
        var words = sentence.Split(' ');
        edit(words);
        return string.Join(' ', words) + ".";
    }));
}
