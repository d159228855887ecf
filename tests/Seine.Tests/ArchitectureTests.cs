using System.Text.RegularExpressions;

namespace Seine.Tests;

public sealed partial class ArchitectureTests
{
    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Path.Combine(Repository.Root, "src")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folder_depends_on_itself_through_others(string project)
    {
        var folders = Directory.GetDirectories(Path.Combine(Repository.Root, "src", project));
        var uses = folders.ToDictionary(path => Path.GetFileName(path), path => FoldersUsedBy(path, project));

        // What is left after peeling off every folder that uses none of the rest is a cycle, or leads into one.
        while (uses.FirstOrDefault(folder => !folder.Value.Any(uses.ContainsKey)).Key is { } free)
        {
            uses.Remove(free);
        }

        Assert.Empty(uses.Select(folder => $"{folder.Key} uses {string.Join(", ", folder.Value.Where(uses.ContainsKey))}"));
    }

    private static List<string> FoldersUsedBy(string folder, string project) =>
    [
        .. Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines)
            .Select(line => Using().Match(line).Groups[1].Value)
            .Where(name => name.StartsWith(project + ".", StringComparison.Ordinal))
            .Select(name => name[(project.Length + 1)..].Split('.')[0])
            .Distinct()
            .Where(name => name != Path.GetFileName(folder)),
    ];

    [GeneratedRegex(@"^using (?:static |\w+ = )?([\w.]+)")]
    private static partial Regex Using();
}
