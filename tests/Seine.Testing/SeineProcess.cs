using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Seine.Testing;

/// <summary>The built <c>seine</c> program, run as a user runs it. Disposing it kills it.</summary>
public sealed class SeineProcess : IDisposable
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(10);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task<string> errors;

    public SeineProcess(IEnumerable<string> arguments, string input = "", Action<ProcessStartInfo>? adjust = null)
    {
        var start = new ProcessStartInfo(ProgramPath, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
        };
        adjust?.Invoke(start);
        process = Process.Start(start)!;
        output = process.StandardOutput.ReadToEndAsync();
        errors = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
    }

    /// <summary>The program in its own output folder, where it is precompiled as users get it.</summary>
    public static string ProgramPath { get; } = Path.Combine(
        Repository.Root, "artifacts", "bin", "Seine.Cli", new DirectoryInfo(AppContext.BaseDirectory).Name,
        OperatingSystem.IsWindows() ? "Seine.Cli.exe" : "Seine.Cli");

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public static async Task<SeineResult> RunAsync(params string[] arguments)
    {
        using var seine = new SeineProcess(arguments);
        return await seine.EndAsync();
    }

    /// <summary>A limit on file size fails a write as a full disk does, and needs no privileges.</summary>
    public static void LimitFileSize(ProcessStartInfo start, int kibibytes)
    {
        var script = $"trap '' XFSZ; ulimit -f {kibibytes}; exec \"$0\" \"$@\"";
        Array.ForEach([start.FileName, script, "-c"], word => start.ArgumentList.Insert(0, word));
        start.FileName = "bash";

        // The runtime otherwise keeps its compiled code in a file, which the limit would forbid.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
    }

    public async Task<SeineResult> EndAsync()
    {
        await process.WaitForExitAsync().WaitAsync(TimeLimit);
        return new SeineResult(process.ExitCode, await output, await errors);
    }

    /// <summary>Sends a signal by its name, such as TERM or STOP.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {Id.ToString(CultureInfo.InvariantCulture)}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    /// <summary>Kills without first looking for its children, which takes many milliseconds.</summary>
    public void KillAtOnce() => process.Kill();

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}

public sealed record SeineResult(int ExitCode, string Output, string Errors)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonElement[] Json => Array.ConvertAll(Lines, line => JsonElement.Parse(line));

    /// <summary>Fails with the program's own message unless it ended well.</summary>
    public SeineResult Succeeded() =>
        ExitCode == 0 ? this : throw new InvalidOperationException($"Exit code {ExitCode}: {Errors}");
}
