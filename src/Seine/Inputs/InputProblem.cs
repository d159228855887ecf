namespace Seine.Inputs;

/// <summary>Something in a user's file that was passed over, or had to be guessed. Reading goes on after it.</summary>
/// <param name="File">The path as it was given, or <c>-</c> for standard input.</param>
/// <param name="Line">The line, or a Parquet file's row, counted from 1. 0 where the problem has no line.</param>
/// <param name="Message">The cause, as a sentence.</param>
public sealed record InputProblem(string File, long Line, string Message)
{
    /// <summary>Nothing was left out: this tells of a guess, such as a file's code page.</summary>
    public bool IsWarning { get; init; }

    /// <summary>One line in the form <c>file:line: message</c>, safe to print on a terminal.</summary>
    public override string ToString() => Printable(Line > 0 ? $"{File}:{Line}: {Message}" : $"{File}: {Message}");

    internal static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
