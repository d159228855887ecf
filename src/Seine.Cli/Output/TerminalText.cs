using System.Text.Json;

namespace Seine.Cli.Output;

internal static class TerminalText
{
    /// <summary>Replaces the characters that a terminal would obey rather than show. Tabs and line feeds stay.</summary>
    public static string Clean(string text) =>
        text.Any(IsCommand) ? string.Concat(text.Select(c => IsCommand(c) ? '\uFFFD' : c)) : text;

    /// <summary>"1 page", "1,200 pages".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}";

    public static string SnakeCase(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>An argument as it must be typed in a shell.</summary>
    public static string Quote(string argument) =>
        argument.Length > 0 && argument.All(c => char.IsLetterOrDigit(c) || "-_./:=@,+".Contains(c))
            ? argument
            : $"'{argument.Replace("'", @"'\''")}'";

    private static bool IsCommand(char c) => char.IsControl(c) && c is not ('\n' or '\t');
}
