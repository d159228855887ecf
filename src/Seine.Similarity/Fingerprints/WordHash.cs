namespace Seine.Similarity.Fingerprints;

/// <summary>How SimHash turns a word into 64 bits.</summary>
public enum WordHash
{
    /// <summary>Seine's own, in which every bit is equally likely.</summary>
    Default,

    /// <summary>sdbm over the word's UTF-8 bytes, as other SimHash programs use. Short words leave its high bits at 0.</summary>
    Sdbm,
}
