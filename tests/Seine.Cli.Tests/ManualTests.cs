using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Seine.Cli.Commands;

namespace Seine.Cli.Tests;

/// <summary>Holds the README, the docs and the help to the program.</summary>
public sealed partial class ManualTests
{
    private static readonly string[] Pages =
    [
        Path.Combine(Repository.Root, "README.md"), Path.Combine(Repository.Root, "samples", "README.md"),
        .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"),
    ];

    [Fact]
    public void Every_command_in_the_docs_and_the_help_is_one_that_the_program_takes()
    {
        var root = CommandTree.Build();
        static IEnumerable<string> Examples(Command command) =>
            command.Subcommands.SelectMany(Examples).Concat((command as SeineCommand)?.Examples ?? []);
        var commands = Blocks("sh").SelectMany(block => block.Replace("\\\n", "").Split('\n')).Concat(Examples(root))
            .Select(line => SeineCall().Match(line).Groups[1].Value).Where(arguments => arguments.Length > 0).ToList();

        Assert.InRange(commands.Count, 60, 1_000);
        Assert.All(commands, arguments => Assert.Null(UsageErrors.Of(root.Parse(
            [.. ShellWord().Matches(arguments).Select(word => word.Value.Trim('\'').Trim('"'))],
            new() { ResponseFileTokenReplacer = null }))));
    }

    [Theory]
    [InlineData("--help", "seine demo")]
    [InlineData("help export", "seine export docs")]
    [InlineData("watch --help", "seine watch add")]
    public async Task Help_ends_with_examples(string arguments, string first) =>
        Assert.Contains($"Examples:\n  {first}", (await SeineProcess.RunAsync(arguments.Split(' '))).Succeeded().Output);

    [Theory]
    [InlineData("explain docs", "URL is missing.")]
    [InlineData("copies", "Name one of register, check")]
    [InlineData("prune docs --keep x", "--keep: 'x' is not a whole number.")]
    [InlineData("budget --shape x", "--shape: 'x' is not a number.")]
    [InlineData("watch edit news x", "ID: 'x' is not a whole number.")]
    public void A_wrong_command_line_is_explained_in_the_words_of_the_help(string arguments, string message) =>
        Assert.StartsWith(message, UsageErrors.Of(CommandTree.Build().Parse(arguments)));

    [Fact]
    public void Every_link_between_pages_leads_to_a_file() => Assert.All(
        Pages.SelectMany(page => LocalLink().Matches(File.ReadAllText(page))
            .Select(link => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))),
        target => Assert.True(Path.Exists(target), target));

    [Fact]
    public async Task Every_sample_in_the_docs_compiles_against_the_public_api()
    {
        using var folder = new TempFolder();
        var samples = Blocks("csharp").Select(sample => FirstType().Split(sample, 2))
            .Select(parts => (Lines: parts[0].Split('\n').ToLookup(Import().IsMatch), Types: parts.ElementAtOrDefault(1)))
            .ToList();
        var sources = samples.Select((sample, i) => $$"""
            namespace Sample{{i}}
            {
                using System; using System.Collections.Generic; using System.IO; using System.Linq; using System.Threading.Tasks;
                using System.Net.Http; using System.Threading;
                {{string.Join('\n', sample.Lines[true])}}
                static class C { static async Task M(string[] args) { {{string.Join('\n', sample.Lines[false])}}
                } }
                {{sample.Types}}
            }
            """);
        File.WriteAllLines(folder["samples.cs"], sources);
        var runtime = RuntimeEnvironment.GetRuntimeDirectory();
        var dotnet = Path.GetFullPath(Path.Combine(runtime, "../../.."));
        var compiler = Directory.GetDirectories(Path.Combine(dotnet, "sdk"), "10.*").Max() + "/Roslyn/bincore/csc.dll";
        var aspNetCore = Path.GetDirectoryName(typeof(Microsoft.AspNetCore.Builder.WebApplication).Assembly.Location)!;
        var references = Directory.GetFiles(runtime, "System*.dll").Where(path => !path.Contains(".Native."))
            .Concat(Directory.GetFiles(aspNetCore, "Microsoft.*.dll"))
            .Concat(Directory.GetFiles(AppContext.BaseDirectory, "Seine*.dll"));
        File.WriteAllLines(folder["references"], references.Select(path => $"-r:\"{path}\""));

        string[] arguments = [compiler, "-nologo", "-t:library", "-warn:0", "@references", "samples.cs"];
        using var csc = Process.Start(new ProcessStartInfo(Path.Combine(dotnet, "dotnet"), arguments)
        {
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
        })!;

        var errors = await csc.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        Assert.True(samples.Count > 5 && File.Exists(folder["samples.dll"]), errors);
    }

    [Theory]
    [InlineData("seine rec", "recrawl")]
    [InlineData("seine watch im", "import")]
    [InlineData("seine crawl a.test --per-h", "--per-host")]
    [InlineData("seine export docs --format p", "parquet")]
    [InlineData("seine export do", "")]
    public async Task Bash_completes_commands_flags_and_choices(string typed, string completion)
    {
        const string Script = """
            seine() { "$0" "$@"; }
            source <(seine completion bash)
            COMP_LINE=$1 COMP_POINT=${#1} _seine
            echo "${COMPREPLY[@]}"
            """;
        using var bash = new SeineProcess([typed], adjust: start =>
        {
            Array.ForEach([start.FileName, Script, "-c"], word => start.ArgumentList.Insert(0, word));
            start.FileName = "bash";
        });
        Assert.Equal(completion, (await bash.EndAsync()).Succeeded().Output.Trim());
    }

    private static IEnumerable<string> Blocks(string language) => Pages.Select(File.ReadAllText)
        .SelectMany(page => page.Split("```").Where(part => part.StartsWith(language + "\n", StringComparison.Ordinal)))
        .Select(block => block[(language.Length + 1)..]);

    [GeneratedRegex("""(?:^|[|;&(] ?|^\w+=\S+ )seine ((?:'[^']*'|"[^"]*"|[^|>#;&)])*)""")]
    private static partial Regex SeineCall();

    [GeneratedRegex("""(?:'[^']*'|"[^"]*"|\S)+""")]
    private static partial Regex ShellWord();

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]+)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"^using [\w.]+;")]
    private static partial Regex Import();

    [GeneratedRegex(@"\n(?=(?:record|class) )")]
    private static partial Regex FirstType();
}
