using Seine.Similarity.Copies;

namespace Seine.Bench.Copies;

/// <summary>The measure of Potthast, Stein, Barrón-Cedeño and Rosso, averaged over passages and over detections.</summary>
internal readonly record struct Plagdet(double Precision, double Recall, double Granularity)
{
    public double Score => 2 * Precision * Recall / (Precision + Recall) / Math.Log2(1 + Granularity);

    public static Plagdet Of(IReadOnlyCollection<(CopiedPassage[] Cases, CopiedPassage[] Found)> pairs) => new(
        pairs.SelectMany(pair => pair.Found.Select(found => Covered(found, pair.Cases))).Average(),
        pairs.SelectMany(pair => pair.Cases.Select(known => Covered(known, pair.Found))).Average(),
        pairs.SelectMany(pair => pair.Cases.Select(known => Overlapping(known, pair.Found).Count))
            .Where(count => count > 0).Average());

    private static List<CopiedPassage> Overlapping(CopiedPassage passage, CopiedPassage[] others) =>
        [.. others.Where(other => Here(passage).Intersect(Here(other)).Any() && There(passage).Intersect(There(other)).Any())];

    private static double Covered(CopiedPassage passage, CopiedPassage[] others)
    {
        var overlapping = Overlapping(passage, others);
        var covered = Here(passage).Intersect(overlapping.SelectMany(Here)).Count()
            + There(passage).Intersect(overlapping.SelectMany(There)).Count();
        return (double)covered / (passage.Length + passage.SourceLength);
    }

    private static IEnumerable<int> Here(CopiedPassage passage) => Enumerable.Range(passage.Offset, passage.Length);

    private static IEnumerable<int> There(CopiedPassage passage) => Enumerable.Range(passage.SourceOffset, passage.SourceLength);
}
