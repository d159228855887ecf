using Seine.Inputs;
using Seine.Similarity;
using Seine.Similarity.Methods;

namespace Seine.Deduplication;

/// <summary>The settings of a <see cref="DedupJob"/>. An output may end with .gz, or be <c>-</c> for standard output.</summary>
public sealed record DedupOptions
{
    /// <summary>What counts as a duplicate. The default is MinHash at a Jaccard similarity of 0.8.</summary>
    public DuplicateMethod Method { get; init; } = new MinHashMethod();

    /// <summary>The fields that hold a record's text, id and rank.</summary>
    public InputOptions Input { get; init; } = new();

    /// <summary>Which record of a group is kept. The default is the first.</summary>
    public KeepRule Keep { get; init; }

    /// <summary>For <see cref="ExactMethod"/>: even a file of records is compared whole. Off by default.</summary>
    public bool FilesOnly { get; init; }

    /// <summary>The file or folder for the kept records, which come out unchanged and in order.</summary>
    public string? KeptPath { get; init; }

    /// <summary>The JSON Lines file for each winner that has duplicates.</summary>
    public string? GroupsPath { get; init; }

    /// <summary>The JSON Lines file for each pair of duplicates.</summary>
    public string? PairsPath { get; init; }

    /// <summary>Told of each record that is passed over, and of each guess.</summary>
    public Action<InputProblem>? OnProblem { get; init; }

    /// <summary>Called often. The stage "Reading" counts bytes, and the others count records.</summary>
    public Action<DedupProgress>? OnProgress { get; init; }
}

/// <summary>Which record wins a group. In a tie, the first.</summary>
public enum KeepRule
{
    /// <summary>The first in the input.</summary>
    First,

    /// <summary>The last in the input.</summary>
    Last,

    /// <summary>The one with the longest text.</summary>
    Longest,

    /// <summary>The one with the greatest number, date or text in <see cref="InputOptions.RankField"/>.</summary>
    Max,

    /// <summary>The one with the least number, date or text in <see cref="InputOptions.RankField"/>.</summary>
    Min,
}

/// <summary>What a job found.</summary>
public sealed record DedupSummary
{
    internal DedupSummary(int records, int duplicates, int groups, long? pairs, int skipped) =>
        (Records, Duplicates, Groups, Pairs, Skipped) = (records, duplicates, groups, pairs, skipped);

    /// <summary>The records that were read. Each is kept or is a duplicate.</summary>
    public int Records { get; }

    /// <summary>The records that repeat a kept one.</summary>
    public int Duplicates { get; }

    /// <summary>The kept records that have duplicates.</summary>
    public int Groups { get; }

    /// <summary>Null unless pairs were asked for.</summary>
    public long? Pairs { get; }

    /// <summary>The records and files that could not be read.</summary>
    public int Skipped { get; }

    /// <summary>The records that repeat no other.</summary>
    public int Kept => Records - Duplicates;
}
