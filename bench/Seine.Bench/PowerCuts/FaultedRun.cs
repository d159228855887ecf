using Seine.Testing;

namespace Seine.Bench.PowerCuts;

/// <summary>A run in which the layer was to fail one call.</summary>
/// <param name="WrongEnding">What is wrong with the exit codes or the message, if anything is.</param>
internal sealed record FaultedRun(Recording Run, Fault Fault, SeineResult Result, string? WrongEnding)
{
    /// <summary>The index of the failed call, or -1 if this run made fewer such calls than the sound one.</summary>
    public int Point => Run.Events.FindIndex(each => each.Kind == EventKind.Fault);

    /// <summary>Checks the folder as it was left, and as power cuts after the fault would leave it.</summary>
    public async Task<(int States, List<string> Wrongs)> CheckAsync(DiskLayer layer, int mostStates, Random random)
    {
        var (states, wrongs) = (0, new List<string?> { WrongEnding });
        foreach (var state in Run.States(random, from: Math.Max(0, Point)).Take(mostStates))
        {
            states++;
            wrongs.Add(await state.CheckAsync(layer));
        }

        var place = $"{Fault.Kind} at {Fault.Call}{Fault.Number} ('{Run.Events.ElementAtOrDefault(Point)?.Path}')";
        return (states, [.. wrongs.OfType<string>().Select(wrong => $"{place}: {wrong}")]);
    }
}
