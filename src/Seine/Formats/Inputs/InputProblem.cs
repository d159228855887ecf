namespace Seine.Inputs;

/// <summary>Something in a user's file that was passed over, or had to be guessed. Reading goes on after it.</summary>
public sealed record InputProblem
{
    internal InputProblem(string file, long line, string message) => (File, Line, Message) = (file, line, message);

    /// <summary>The path as it was given, or <c>-</c> for standard input.</summary>
    public string File { get; }

    /// <summary>The line, or a Parquet file's row, counted from 1. 0 where the problem has no line.</summary>
    public long Line { get; }

    /// <summary>The cause, as a sentence.</summary>
    public string Message { get; }

    /// <summary>Nothing was left out: this tells of a guess, such as a file's code page.</summary>
    public bool IsWarning { get; init; }

    /// <summary>One line in the form <c>file:line: message</c>, safe to print on a terminal.</summary>
    public override string ToString() => Printable(Line > 0 ? $"{File}:{Line}: {Message}" : $"{File}: {Message}");

    internal static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
