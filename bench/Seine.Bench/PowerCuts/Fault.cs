namespace Seine.Bench.PowerCuts;

internal enum FaultKind
{
    Kill = 0,
    InputOutput = 5,
    NoSpace = 28,
}

/// <summary>One call that the layer fails.</summary>
/// <param name="Call">w for a write, s for a sync, and n for a change of names.</param>
/// <param name="Number">Which of those calls, from 1.</param>
internal sealed record Fault(char Call, int Number, FaultKind Kind)
{
    /// <summary>Both errors at each call of a run, and a kill before each sync.</summary>
    /// <param name="everyWrite">Otherwise only the first of several writes in a row to one file is failed.</param>
    public static IEnumerable<Fault> In(IReadOnlyList<DiskEvent> events, bool everyWrite) =>
        from calls in events.Index().Where(each => each.Item.Call is not null).GroupBy(each => each.Item.Call!.Value)
        from call in calls.Select((each, number) => (each.Index, each.Item, Number: number + 1))
        let previous = events.ElementAtOrDefault(call.Index - 1)
        where everyWrite || calls.Key != 'w' || (previous?.Call, previous?.Path) != ('w', call.Item.Path)
        from kind in Enum.GetValues<FaultKind>()
        where kind != FaultKind.Kill || calls.Key == 's'
        select new Fault(calls.Key, call.Number, kind);
}
