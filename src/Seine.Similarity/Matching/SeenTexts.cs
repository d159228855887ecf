namespace Seine.Similarity.Matching;

/// <summary>The texts that one search has already looked at. Starting the next search costs nothing.</summary>
internal sealed class SeenTexts(int texts)
{
    private readonly int[] lastSearch = new int[texts];
    private int search;

    public void Reset() => search++;

    public bool IsFirst(int id)
    {
        var first = lastSearch[id] != search;
        lastSearch[id] = search;
        return first;
    }
}
