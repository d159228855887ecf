using Seine.Storage;

namespace Seine.Bench.PowerCuts;

/// <summary>A folder as a power cut left it, and the facts that must hold in it.</summary>
/// <param name="HasEnded">The command had exited with 0.</param>
internal sealed record CutState(Recording Run, string Place, FolderImage Image, HashSet<string> Acknowledged, bool HasEnded)
{
    private Job Job => Run.Job;

    /// <summary>What is wrong with it, for a reader or after the next writer has opened it. Null if nothing is.</summary>
    public async Task<string?> CheckAsync(DiskLayer layer) =>
        (CheckOutputs() ?? await layer.InFolderAsync(Image, root => Task.FromResult(CheckFacts(root)))) is { } wrong
            ? $"{Place}: {wrong}"
            : null;

    private string? CheckOutputs()
    {
        List<KeyValuePair<string, byte[]?>> OutputsIn(FolderImage image) => [.. image.Where(file =>
            file.Value is not null && Path.GetExtension(file.Key) != OutputFile.DraftExtension
            && Array.Exists(Job.Outputs, start => file.Key.StartsWith(start, StringComparison.Ordinal)))];

        return OutputsIn(Image).Where(file => !Run.Before.Has(file.Key, file.Value) && !Run.After.Has(file.Key, file.Value))
            .Select(file => $"{file.Key} is neither whole nor as it was")
            .Concat(OutputsIn(Run.Before).Where(file => !Image.ContainsKey(file.Key)).Select(file => $"{file.Key} is gone"))
            .Concat(OutputsIn(Run.After).Where(file => HasEnded && !Image.Has(file.Key, file.Value))
                .Select(file => $"{file.Key} was acknowledged and is lost"))
            .FirstOrDefault();
    }

    private string? CheckFacts(string root)
    {
        string? Lost(bool isFinished) =>
            Acknowledged.Concat(isFinished ? Job.Promises : []).Except(Job.Read(root)).FirstOrDefault() is { } fact
                ? $"'{fact}' was acknowledged and is lost"
                : null;

        try
        {
            return Lost(HasEnded) ?? (Job.Recover is { } recover ? Lost(recover(root) || HasEnded) : null);
        }
        catch (Exception error)
        {
            return error.Message;
        }
    }
}
