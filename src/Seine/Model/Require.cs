using System.Diagnostics.CodeAnalysis;

namespace Seine;

/// <summary>Checks of what a program gave. Each throws an <see cref="InputException"/>.</summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InputException(otherwise);
        }
    }

    /// <summary>A value that is not set passes.</summary>
    /// <param name="name">The property, as in <c>CrawlOptions.MaxPages</c>.</param>
    public static void InRange(string name, long? value, long least, long most = long.MaxValue) => That(
        !(value < least || value > most),
        $"{name} must be at least {least}{(most < long.MaxValue ? $" and at most {most:N0}" : "")}.");
}
