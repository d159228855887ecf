using Seine.Disks;
using Seine.Storage;

namespace Seine.Deduplication;

/// <summary>The files that a job writes.</summary>
internal static class Outputs
{
    /// <summary>Refuses an output that would replace an input or another output.</summary>
    public static void CheckApart(IEnumerable<string> inputs, params string?[] outputs)
    {
        var paths = outputs.OfType<string>().ToList();
        if (paths.Contains(""))
        {
            throw new InputException("The path of an output is empty.");
        }

        var targets = paths.ConvertAll(path => path == OutputFile.Standard ? path : SymbolicLinks.Resolve(path));
        var uses = targets.Where(target => target != "/dev/null").CountBy(target => target);
        if (uses.FirstOrDefault(use => use.Value > 1).Key is { } shared)
        {
            throw new InputException($"Two outputs go to '{paths[targets.IndexOf(shared)]}'. Give each its own path.");
        }

        // Following every folder's links is slow, so only inputs with an output's name are looked at.
        var names = targets.Select(Path.GetFileName).ToHashSet();
        var sameNamed = inputs.Where(input => names.Contains(Path.GetFileName(input)));
        if (sameNamed.Select(SymbolicLinks.Resolve).FirstOrDefault(targets.Contains) is { } input)
        {
            throw new InputException($"'{paths[targets.IndexOf(input)]}' is one of the inputs. Write to another path.");
        }
    }

    /// <summary>Opens the file before the work starts, and names it after. With no path, the work gets no writer.</summary>
    public static void WithLines(string? path, Action<JsonLinesWriter?> work)
    {
        if (path is null)
        {
            work(null);
            return;
        }

        OutputFile.WritePacked(path, file =>
        {
            using var lines = new JsonLinesWriter(file);
            work(lines);
        });
    }
}
