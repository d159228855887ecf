using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Seine.Testing;

/// <summary>
/// Waits for something that another thread or process will bring about, for far longer than a loaded machine needs.
/// </summary>
public static class Eventually
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);

    public static Task HoldsAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "") =>
        HoldsAsync(() => Task.FromResult(condition()), text);

    public static async Task HoldsAsync(
        Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(25))
        {
            if (waited.Elapsed > TimeLimit)
            {
                throw new TimeoutException($"This never came to hold: {text}");
            }
        }
    }
}
