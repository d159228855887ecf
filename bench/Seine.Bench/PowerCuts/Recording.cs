using System.IO.Enumeration;

namespace Seine.Bench.PowerCuts;

/// <summary>The trace of a job, and what had been acknowledged at each point of it.</summary>
/// <param name="After">What the job leaves when nothing goes wrong.</param>
/// <param name="Acknowledged">Each fact, with how long the trace was when it was told.</param>
/// <param name="Ends">The trace's length each time that the command exited with 0.</param>
internal sealed record Recording(
    Job Job, FolderImage Before, FolderImage After, List<DiskEvent> Events, List<(long At, string Fact)> Acknowledged,
    List<long> Ends)
{
    /// <summary>The same run, as if the syncs of the paths that match had never been made.</summary>
    public Recording WithoutSyncOf(string pattern) => this with
    {
        Events = Events.ConvertAll(each =>
            each.Kind == EventKind.Sync && FileSystemName.MatchesSimpleExpression(pattern, $"/{each.Path}")
                ? each with { Kind = EventKind.None }
                : each),
    };

    /// <summary>
    /// Distinct states, for as long as new ones turn up. The first are those at the end; then come the harshest cuts on either
    /// side of each sync and each change of a name; the rest are drawn at random.
    /// </summary>
    public IEnumerable<CutState> States(Random random, int from = 0)
    {
        var (model, seen) = (new DiskModel(Before, Events), new HashSet<(int, int, bool)>());
        var edges = Events.Index().Where(each => each.Index >= from && each.Item.Call is 's' or 'n')
            .SelectMany(each => new[] { each.Index, each.Index + 1 }).Append(Events.Count).Distinct().ToArray();
        Loss[] harshest = [Loss.Everything, Loss.Nothing, Loss.Bytes, Loss.Names];
        var cuts = edges.SelectMany(point => harshest.Select(loss => (Point: point, Loss: loss))).ToArray();
        random.Shuffle(cuts);
        var planned = new Queue<(int Point, Loss Loss)>(cuts.OrderBy(cut => cut.Point != Events.Count));
        for (var repeats = 0; repeats < 100;)
        {
            var isPlanned = planned.TryDequeue(out var cut);
            var (point, loss) = isPlanned ? cut : (
                random.Next(2) == 0 ? edges[random.Next(edges.Length)] : random.Next(from, Events.Count + 1),
                random.GetItems([Loss.Tail, Loss.Reordered, Loss.Torn], 1)[0]);

            // Whatever was told before the next event may have been told before the cut.
            var next = point < Events.Count ? Events[point].End : long.MaxValue;
            var facts = Acknowledged.Where(each => each.At < next).Select(each => each.Fact).ToHashSet();
            var (image, hasEnded) = (model.Cut(point, loss, random), Ends.Exists(end => end < next));
            var isNew = seen.Add((image.Fingerprint(), facts.Count, hasEnded));
            repeats = isNew || isPlanned ? 0 : repeats + 1;
            if (isNew)
            {
                var place = $"{Job.Name}, cut after event {point} ({Events.ElementAtOrDefault(point - 1)}), loss: {loss}";
                yield return new(this, place, image, facts, hasEnded);
            }
        }
    }
}
