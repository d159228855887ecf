using System.Text.RegularExpressions;
using DiffPlex;

namespace Seine.Diffs;

/// <summary>Compares two texts line by line, and then the lines that differ word by word.</summary>
public static partial class WordDiff
{
    private const string Gap = " … ";

    /// <summary>Myers' algorithm costs the pieces times the differences. Past this, a passage counts as replaced whole.</summary>
    private const long MostWork = 200_000_000;

    /// <summary>The whole of both texts, as the parts that stayed, went and came.</summary>
    public static IReadOnlyList<DiffPart> Of(string before, string after)
    {
        ArgumentNullException.ThrowIfNull(before);
        ArgumentNullException.ThrowIfNull(after);
        List<DiffPart> parts = [];
        foreach (var (same, removed, added) in Blocks(before, after, Line()))
        {
            parts.Add(new(DiffKind.Same, same));
            foreach (var words in JoinNeighbours(Blocks(removed, added, Word())))
            {
                parts.AddRange(new DiffPart(DiffKind.Same, words.Same), new(DiffKind.Removed, words.Removed));
                parts.Add(new(DiffKind.Added, words.Added));
            }
        }

        return Merged(parts);
    }

    /// <summary>The same, with each long unchanged stretch cut down to the words beside the changes.</summary>
    /// <param name="context">The characters to keep on each side of a change.</param>
    public static IReadOnlyList<DiffPart> Abridged(this IReadOnlyList<DiffPart> parts, int context = 80) =>
    [
        .. parts.Select((part, i) => part.Kind != DiffKind.Same || part.Text.Length <= (2 * context) + Gap.Length ? part : new(
            DiffKind.Same,
            (i == 0 ? Gap[1..] : Head(part.Text, context) + Gap) + (i == parts.Count - 1 ? "" : Tail(part.Text, context)))),
    ];

    /// <summary>The parts as plain text, with <c>[-removed-]</c> and <c>{+added+}</c> marks.</summary>
    public static string Marked(this IEnumerable<DiffPart> parts) => string.Concat(parts.Select(part => part.Kind switch
    {
        DiffKind.Removed => $"[-{part.Text}-]",
        DiffKind.Added => $"{{+{part.Text}+}}",
        _ => part.Text,
    })).TrimEnd();

    /// <summary>The start of a text, ending at a space where one is near and never inside a character.</summary>
    internal static string Head(string text, int most) => text.Length <= most ? text
        : text.AsSpan(0, most + 1).LastIndexOfAny(' ', '\n') is var space && space > most / 2 ? text[..space]
        : text[..(most > 0 && char.IsLowSurrogate(text[most]) ? most - 1 : most)];

    internal static string Tail(string text, int most) => text.Length <= most ? text
        : text.AsSpan(text.Length - most).IndexOfAny(' ', '\n') is >= 0 and var space && space < most / 2
            ? text[(text.Length - most + space + 1)..]
        : text[(most > 0 && char.IsLowSurrogate(text[^most]) ? ^(most - 1) : ^most)..];

    private static List<Block> Blocks(string before, string after, Regex piece)
    {
        var (old, next) = (Pieces(before, piece), Pieces(after, piece));
        var start = old.AsSpan().CommonPrefixLength(next);
        var end = 0;
        while (end < Math.Min(old.Length, next.Length) - start && old[^(end + 1)] == next[^(end + 1)])
        {
            end++;
        }

        var (left, right) = (old[start..^end], next[start..^end]);
        List<Block> blocks = [];
        var done = 0;
        foreach (var (at, removed, from, added) in Edits(left, right))
        {
            blocks.Add(new(Join(old, done, start + at - done), Join(left, at, removed), Join(right, from, added)));
            done = start + at + removed;
        }

        blocks.Add(new(Join(old, done, old.Length - done), "", ""));
        return blocks;
    }

    private static IEnumerable<(int At, int Removed, int From, int Added)> Edits(string[] left, string[] right)
    {
        // Neighbouring pairs that only one side has bound the differences, whether pieces were replaced or moved.
        var pairs = left.Zip(left.Skip(1)).ToHashSet();
        pairs.SymmetricExceptWith(right.Zip(right.Skip(1)));
        var differences = pairs.Count + Math.Abs(left.Length - right.Length);
        return left is [] || right is [] || (long)(left.Length + right.Length) * differences > MostWork
            ? [(0, left.Length, 0, right.Length)]
            : Differ.Instance.CreateDiffs("left", "right", false, false, new Sides(left, right)).DiffBlocks
                .Select(block => (block.DeleteStartA, block.DeleteCountA, block.InsertStartB, block.InsertCountB));
    }

    /// <summary>Two changes with only a space between them read better as one.</summary>
    private static List<Block> JoinNeighbours(List<Block> blocks) =>
    [
        .. Runs(blocks, (_, next) => next.Same is " " && (next.Removed, next.Added) is not ("", "")).Select(run => new Block(
            run[0].Same, string.Join(' ', run.Select(block => block.Removed)),
            string.Join(' ', run.Select(block => block.Added)))),
    ];

    private static List<DiffPart> Merged(List<DiffPart> parts) =>
    [
        .. Runs(parts.Where(part => part.Text.Length > 0), (last, next) => last.Kind == next.Kind)
            .Select(run => new DiffPart(run[0].Kind, string.Concat(run.Select(part => part.Text)))),
    ];

    private static List<List<T>> Runs<T>(IEnumerable<T> items, Func<T, T, bool> continues)
    {
        List<List<T>> runs = [];
        foreach (var item in items)
        {
            if (runs is [] || !continues(runs[^1][^1], item))
            {
                runs.Add([]);
            }

            runs[^1].Add(item);
        }

        return runs;
    }

    private static string[] Pieces(string text, Regex piece)
    {
        List<string> pieces = [];
        foreach (var match in piece.EnumerateMatches(text))
        {
            pieces.Add(text.Substring(match.Index, match.Length));
        }

        return [.. pieces];
    }

    private static string Join(string[] pieces, int start, int count) => string.Concat(pieces.AsSpan(start, count));

    [GeneratedRegex(@"[^\n]+\n*|\n+")]
    private static partial Regex Line();

    // In scripts written without spaces, each character is a word. A number keeps its point.
    [GeneratedRegex(@"(?:[\w-[\u0E00-\u0EFF\u3040-\u30FF\u3400-\u9FFF]]|(?<=\d)[.,:](?=\d))+|\s+|[\uD800-\uDBFF].|.")]
    private static partial Regex Word();

    private readonly record struct Block(string Same, string Removed, string Added);

    /// <summary>Hands DiffPlex the pieces that are already cut.</summary>
    private sealed class Sides(string[] left, string[] right) : IChunker
    {
        public IReadOnlyList<string> Chunk(string text) => text == "left" ? left : right;
    }
}
