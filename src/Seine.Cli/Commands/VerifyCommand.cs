using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Units;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Commands;

internal sealed class VerifyCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Option<bool> json;

    public VerifyCommand() : base("verify", "Check every digest, and the catalog against the WARC files.", "seine verify docs") =>
        (folder, json) = (AddFolderArgument(), AddJsonFlag());

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        var result = crawl.Verify(done => Messages.Progress(done, "checked"), interrupted);
        Messages.EndProgress();
        if (parsed.GetValue(json))
        {
            StandardOutput.Json(writer =>
            {
                writer.WriteBoolean("ok", result.IsSound);
                writer.WriteNumber("files", result.Files);
                writer.WriteNumber("records", result.Records);
                writer.WriteNumber("visits", result.Visits);
                writer.WriteNumber("uncommitted_bytes", result.UncommittedBytes);
                writer.WriteNumber("problem_count", result.ProblemCount);
                writer.WriteStrings("problems", result.Problems);
            });
        }
        else
        {
            StandardOutput.Line(result.IsSound
                ? $"OK: {Count(result.Records, "record")} in {Count(result.Files, "WARC file")} "
                    + "match their digests and the catalog."
                : string.Join('\n', result.Problems));
            StandardOutput.Flush();
        }

        if (result.UncommittedBytes > 0)
        {
            var size = Sizes.Rough(result.UncommittedBytes);
            Messages.Say($"{size} lie past the last commit, from a running or killed crawl. That is no fault.");
        }

        if (!result.IsSound)
        {
            Messages.Error($"{Count(result.ProblemCount, "problem")} found. Restore the files that are named from a copy.");
        }

        return Task.FromResult(result.IsSound ? ExitCode.Done : ExitCode.Failed);
    }
}
