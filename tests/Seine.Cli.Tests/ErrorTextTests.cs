using System.CommandLine;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Seine.Crawling;

namespace Seine.Cli.Tests;

/// <summary>A program is told of properties and methods, and the command's user of flags and commands.</summary>
public sealed partial class ErrorTextTests
{
    private static readonly string[] Libraries = ["Seine", "Seine.Redis", "Seine.Similarity", "Seine.Web"];

    private static readonly ILookup<string, Type> Types =
        Libraries.SelectMany(name => Assembly.Load(name).GetExportedTypes()).ToLookup(type => type.Name);

    private static readonly List<SyntaxToken> Strings =
    [
        .. from library in Libraries
           from path in Directory.GetFiles(Path.Combine(Repository.Root, "src", library), "*.cs", SearchOption.AllDirectories)
           where Path.GetFileName(path) != "ErrorText.cs"
           from token in CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: Path.GetFileName(path)).GetRoot()
               .DescendantTokens()
           where token.Kind() is SyntaxKind.StringLiteralToken or SyntaxKind.InterpolatedStringTextToken
           select token,
    ];

    [Fact]
    public void No_exception_of_a_library_names_a_flag()
    {
        // A flag that stands alone is on its way into a message, unless it is an argument for Chromium.
        var messages = Strings.FindAll(text => IsThrown(text)
            || (text.ValueText is ['-', '-', >= 'a', ..] && !text.ValueText.Contains(' ')
                && text.SyntaxTree!.FilePath != "Chromium.cs"));

        Assert.Contains(messages, text => text.ValueText == "CrawlOptions.MaxPages");
        Assert.Empty(messages.Where(text => Flag().IsMatch(text.ValueText)).Select(Describe));
    }

    [Fact]
    public void Every_member_that_a_message_or_a_setting_names_exists()
    {
        var names = Strings.SelectMany(text => NamesIn(text.ValueText)).ToList();

        Assert.Contains("PruneOptions.Keep", names);
        Assert.All(names.Concat(CrawlSettings.All.Select(setting => setting.Property.TrimStart('!'))),
            name => Assert.NotEmpty(MembersNamed(name)));
        Assert.Distinct(CrawlSettings.All.Select(setting => setting.Property));
    }

    [Fact]
    public void Every_option_that_a_message_names_becomes_a_flag_of_the_command()
    {
        static IEnumerable<string> FlagsOf(Command command) => command.Subcommands.SelectMany(FlagsOf)
            .Concat(command.Options.SelectMany(option => option.Aliases.Append(option.Name)));
        var flags = FlagsOf(CommandTree.Build()).ToHashSet();

        Assert.All(Strings.Where(text => NamesIn(text.ValueText).Any()), text =>
        {
            var shown = ErrorText.WithFlags(text.ValueText);
            Assert.DoesNotContain(NamesIn(shown), IsSetByCommand);
            Assert.Subset(flags, Flag().Matches(shown).Select(flag => flag.Value).ToHashSet());
        });
    }

    [Theory]
    [InlineData("CrawlOptions.MaxPages must be at least 1.", "--max-pages must be at least 1.")]
    [InlineData("See CrawlOptions.MaxPagesPerHost (FetchOptions.MaxSize).", "See --max-pages-per-host (--max-size).")]
    [InlineData("It needs a name. Set SharingOptions.Name.", "It needs a name. Add --name NAME.")]
    [InlineData("The page's body is gone. CrawlFolder.Verify tells more.", "The page's body is gone. 'seine verify' tells more.")]
    [InlineData("CrawlOptions.Depth: 'a CrawlOptions.Depth b' is wrong.", "--depth: 'a CrawlOptions.Depth b' is wrong.")]
    [InlineData("FetchOptions.Resolve \"a FetchOptions.Proxy b\"", "--resolve \"a FetchOptions.Proxy b\"")]
    [InlineData("No /a/CrawlOptions.Depth or CrawlOptions.Depth.txt.", "No /a/CrawlOptions.Depth or CrawlOptions.Depth.txt.")]
    public void The_command_rewords_names_and_leaves_the_users_text(string message, string shown) =>
        Assert.Equal(shown, ErrorText.WithFlags(message));

    [Fact]
    public void A_form_or_a_file_is_told_its_key() =>
        Assert.Equal("max-pages must be at least 1.", ErrorText.WithKeys("CrawlOptions.MaxPages must be at least 1."));

    private static bool IsThrown(SyntaxToken text) => text.Parent!.Ancestors().Any(node => node switch
    {
        ThrowExpressionSyntax or ThrowStatementSyntax => true,
        ObjectCreationExpressionSyntax made => $"{made.Type}".EndsWith("Exception", StringComparison.Ordinal),
        InvocationExpressionSyntax call => $"{call.Expression}".StartsWith("Require", StringComparison.Ordinal),
        _ => false,
    });

    private static IEnumerable<string> NamesIn(string text) => Member().Matches(text)
        .Where(name => name.Groups[1].Value is var type
            && (Types.Contains(type) || type.EndsWith("Options", StringComparison.Ordinal)))
        .Select(name => name.Value);

    private static IEnumerable<MemberInfo> MembersNamed(string name) =>
        Types[name.Split('.')[0]].SelectMany(type => type.GetMember(name.Split('.')[1]));

    // Only a program can give a function or an object of its own.
    private static bool IsSetByCommand(string name) => MembersNamed(name).OfType<PropertyInfo>().Any(
        property => property.DeclaringType!.Name.EndsWith("Options", StringComparison.Ordinal)
            && property.PropertyType is var type
            && (type.IsValueType || type == typeof(string) || type == typeof(IReadOnlyList<string>)));

    private static string Describe(SyntaxToken text) => $"{text.SyntaxTree!.FilePath}: {text.ValueText}";

    // --help stands in for a list of keys, and the other two are Chromium's.
    [GeneratedRegex(@"(?<![\w-])(--(?!help|headless|version)[a-z][a-z-]*|--$|-o\b)")]
    private static partial Regex Flag();

    [GeneratedRegex(@"(?<![\w.])([A-Z]\w+)\.[A-Z]\w+")]
    private static partial Regex Member();
}
