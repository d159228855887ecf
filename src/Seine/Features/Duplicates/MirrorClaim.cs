using Seine.Storage;
using Seine.Urls;

namespace Seine.Duplicates;

/// <summary>
/// The claim that what lies under one prefix repeats what lies under another, on another host, and how well it has held.
/// Two URLs that differ only in those prefixes are counterparts.
/// </summary>
internal sealed record MirrorClaim(string Prefix, string OriginalPrefix)
{
    public const int Agreement = 1;
    public const int NoCounterpart = -1;
    public const int Disagreement = -5;

    // The ceiling is so close above what is needed that one disagreement suspends the skipping, however long the record.
    private const int NeededCredit = 8;
    private const int MostCredit = 12;
    private const int LeastCredit = -20;
    private const int LongRecord = 64;

    public long? Id { get; private init; }

    public int Credit { get; private init; }

    /// <summary>How many counterparts have agreed.</summary>
    public long Agreed { get; private init; }

    /// <summary>How many URLs could have been skipped since the last disagreement.</summary>
    public long Turns { get; init; }

    public MirrorVerdict Verdict { get; init; }

    public string Host => WebUrl.FromHref(Prefix).Authority;

    public string OriginalHost => WebUrl.FromHref(OriginalPrefix).Authority;

    public bool Holds => Credit >= NeededCredit && Verdict != MirrorVerdict.Refuted;

    /// <summary>What was skipped is to be queued again. After a long record, one mismatch is not worth that.</summary>
    public bool IsWithdrawn =>
        Verdict == MirrorVerdict.Refuted || (Verdict == MirrorVerdict.Skipped && !Holds && Agreed < LongRecord);

    /// <summary>The 4th, 9th, 16th and so on of the URLs are fetched all the same, to test the claim.</summary>
    public bool IsTimeToTest => Turns > 1 && double.IsInteger(Math.Sqrt(Turns));

    /// <summary>The claim that makes two URLs counterparts, or null if they do not end alike.</summary>
    public static MirrorClaim? Between(WebUrl copy, WebUrl original)
    {
        var (path, otherPath) = (copy.PathAndQuery, original.PathAndQuery);
        for (var at = 0; at >= 0; at = copy.Path.IndexOf('/', at + 1))
        {
            if (otherPath.EndsWith(path[at..], StringComparison.Ordinal) && path.Length - at - 1 is var rest)
            {
                return new MirrorClaim(copy.Href[..^rest], original.Href[..^rest]);
            }
        }

        return null;
    }

    /// <summary>The claims that are not refuted, for or against a host.</summary>
    public static List<MirrorClaim> About(Database database, string host) =>
        Where(database, "(host = ?1 OR original = ?1) AND verdict != 2", host);

    public static List<MirrorClaim> Against(Database database, string host) => Where(database, "host = ?1", host);

    public static List<MirrorClaim> ActedOn(Database database) => Where(database, "verdict != ?1", (int)MirrorVerdict.Open);

    public MirrorClaim Reversed() => this with { Prefix = OriginalPrefix, OriginalPrefix = Prefix };

    public string? OriginalOf(string url) => Swap(url, Prefix, OriginalPrefix);

    public string? CopyOf(string url) => Swap(url, OriginalPrefix, Prefix);

    /// <summary>A claim that was acted on, and then loses all its credit, is refuted for good.</summary>
    public MirrorClaim After(int change) => this with
    {
        Credit = Math.Clamp(Credit + change, LeastCredit, MostCredit),
        Agreed = Agreed + (change == Agreement ? 1 : 0),
        Turns = change == Disagreement ? 0 : Turns,
        Verdict = Verdict == MirrorVerdict.Skipped && Credit + change <= 0 ? MirrorVerdict.Refuted : Verdict,
    };

    /// <summary>A new claim is dropped if the same was made before, in either direction.</summary>
    public void Save(Database database) => database.Execute(
        """
        INSERT OR REPLACE INTO mirrors SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9 WHERE ?1 IS NOT NULL OR NOT EXISTS (
          SELECT 1 FROM mirrors WHERE host IN (?2, ?3) AND (prefix, original_prefix) IN (VALUES (?4, ?5), (?5, ?4)))
        """,
        Id, Host, OriginalHost, Prefix, OriginalPrefix, Credit, Agreed, Turns, (int)Verdict);

    private static List<MirrorClaim> Where(Database database, string condition, SqlValue argument) => database.All(
        $"SELECT prefix, original_prefix, id, credit, agreed, turns, verdict FROM mirrors WHERE {condition}",
        row => new MirrorClaim(row.Text(0), row.Text(1))
        {
            Id = row.Long(2),
            Credit = row.Int(3),
            Agreed = row.Long(4),
            Turns = row.Long(5),
            Verdict = (MirrorVerdict)row.Int(6),
        },
        argument);

    private static string? Swap(string url, string from, string to) =>
        url.StartsWith(from, StringComparison.Ordinal) ? to + url[from.Length..] : null;
}

/// <summary>The numbers are stored.</summary>
internal enum MirrorVerdict
{
    Open = 0,
    Skipped = 1,
    Refuted = 2,
}
