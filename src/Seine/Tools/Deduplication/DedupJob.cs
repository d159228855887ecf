using Seine.Inputs;
using Seine.Similarity;
using Seine.Similarity.Groups;
using Seine.Similarity.Shards;
using Seine.Similarity.Text;
using Seine.Storage;

namespace Seine.Deduplication;

/// <summary>
/// Deduplicates files and folders of JSON Lines, CSV, Parquet, WARC, text, HTML or PDF, crawl folders, or <c>-</c> for standard
/// input. For texts that are already at hand, use <see cref="Deduplicator"/>.
/// </summary>
public sealed class DedupJob(IReadOnlyList<string> inputs, DedupOptions options)
{
    private const int Decimals = 6;

    /// <summary>Finds the duplicates and writes the outputs.</summary>
    /// <exception cref="InputException">An input, an output path or a setting cannot be used.</exception>
    public DedupSummary Run(CancellationToken cancellation = default) =>
        Group([], (deduplicator, texts) => deduplicator.Run(texts, cancellation), cancellation);

    /// <summary>Does one part of the job, and saves what it found for <see cref="Join"/>.</summary>
    /// <param name="number">From 1 to <paramref name="shards"/>.</param>
    public ShardResult RunShard(int number, int shards, string resultPath, CancellationToken cancellation = default)
    {
        Require.That(
            (options.KeptPath ?? options.GroupsPath ?? options.PairsPath) is null,
            "One shard cannot know the groups or the pairs. Ask for them when you call DedupJob.Join on the shards.");

        using var records = new RecordStore(inputs, options with { Keep = KeepRule.First }, cancellation);
        Outputs.CheckApart(records.Paths, resultPath);
        ShardResult? result = null;
        OutputFile.Write(resultPath, file =>
        {
            records.Fill(cancellation);
            result = new Deduplicator { Method = options.Method, OnProgress = options.OnProgress }
                .RunShard(records.Texts, number, shards, cancellation);
            result.Write(file);
        });
        return result!;
    }

    /// <summary>Writes what <see cref="Run"/> would, from the results of all the shards.</summary>
    /// <param name="resultPaths">Their files, or folders that hold nothing else.</param>
    public DedupSummary Join(IEnumerable<string> resultPaths, CancellationToken cancellation = default)
    {
        List<string> files = [.. resultPaths.SelectMany(path => Directory.Exists(path) ? ResultsIn(path) : [path])];
        var shards = files.ConvertAll(path => Explained($"{path}: ", () =>
        {
            using var file = TextFile.Open(path);
            return ShardResult.Read(file);
        }));
        return Group(
            files, (deduplicator, texts) => Explained("", () => deduplicator.Join(texts, shards, cancellation)), cancellation);
    }

    // A shard that was killed leaves its draft behind.
    private static IEnumerable<string> ResultsIn(string folder) =>
        Directory.GetFiles(folder, "*", new EnumerationOptions())
            .Where(file => Path.GetExtension(file) != OutputFile.DraftExtension);

    private static T Explained<T>(string prefix, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InvalidDataException cause)
        {
            throw new InputException(prefix + cause.Message, cause);
        }
    }

    private DedupSummary Group(
        List<string> alsoRead, Func<Deduplicator, IReadOnlyList<string>, Grouping> group, CancellationToken cancellation)
    {
        using var records = new RecordStore(inputs, options, cancellation);
        Outputs.CheckApart(records.Paths.Concat(alsoRead), options.KeptPath, options.GroupsPath, options.PairsPath);
        var kept = options.KeptPath is null ? null : new KeptWriter(records.Reader, options.KeptPath);
        DedupSummary? summary = null;
        Outputs.WithLines(options.GroupsPath, groups => Outputs.WithLines(options.PairsPath, pairs =>
        {
            records.Fill(cancellation);
            long? pairCount = pairs is null ? null : 0;
            var deduplicator = new Deduplicator
            {
                Method = options.Method,
                BestFirst = records.Ranking,
                OnProgress = options.OnProgress,
                OnPair = pairs is null ? null : pair =>
                {
                    pairCount++;
                    WritePair(pairs, pair, records.Ids);
                },
            };
            var grouping = group(deduplicator, records.Texts);
            foreach (var found in groups is null ? [] : grouping.Groups)
            {
                WriteGroup(groups!, found, records.Ids);
            }

            kept?.Write(index =>
            {
                cancellation.ThrowIfCancellationRequested();
                options.OnProgress?.Invoke(new("Writing", index + 1, grouping.Count));
                return grouping.IsKept((int)index);
            });
            summary = new(grouping.Count, grouping.DuplicateCount, grouping.GroupCount, pairCount, records.Skipped);
        }));
        return summary!;
    }

    private static void WritePair(JsonLinesWriter lines, DuplicatePair pair, TextSpool ids) => lines.Write(json =>
    {
        json.WriteString("a", ids[pair.A]);
        json.WriteString("b", ids[pair.B]);
        json.WriteNumber("similarity", Math.Round(pair.Similarity, Decimals));
    });

    private static void WriteGroup(JsonLinesWriter lines, DuplicateGroup group, TextSpool ids) => lines.Write(json =>
    {
        json.WriteString("winner", ids[group.Winner]);
        json.WriteObjects("members", group.Members, member =>
        {
            json.WriteString("id", ids[member.Index]);
            json.WriteNumber("similarity", Math.Round(member.Similarity, Decimals));
        });
    });
}
