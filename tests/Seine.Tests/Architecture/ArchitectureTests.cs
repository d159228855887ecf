using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Seine.Tests.Architecture;

public sealed partial class ArchitectureTests
{
    public static TheoryData<string> OtherProjects =>
        [.. SourceTree.Files.Select(file => file.FilePath.Split('/')[0]).Distinct().Where(name => name != "Seine")];

    [Fact]
    public void Every_file_of_the_library_lies_in_a_layer() => Assert.DoesNotContain(
        SourceTree.Files, file => file.FilePath.Split('/')[0] == "Seine" && SourceTree.LayerOf(file.FilePath) < 0);

    [Fact]
    public void A_layer_uses_only_itself_and_those_before_it()
    {
        var uses = SourceTree.LibraryUses.Value;

        Assert.Contains(("Seine/Engine/Crawling/CrawlLoop.cs", "Seine/Engine/Frontier/IFrontier.cs"), uses);
        Assert.Empty(uses.Where(use => SourceTree.LayerOf(use.To) > SourceTree.LayerOf(use.From)).Select(use => $"{use}"));
    }

    [Fact]
    public void No_feature_depends_on_itself_through_others()
    {
        var uses = SourceTree.LibraryUses.Value
            .Select(use => (From: SourceTree.FeatureOf(use.From), To: SourceTree.FeatureOf(use.To)))
            .Where(use => use is { From: not null, To: not null }).Select(use => (use.From!, use.To!)).ToList();

        Assert.Contains(("Watches", "Alerts"), uses);
        Assert.Empty(Cycles(uses));
    }

    [Fact]
    public void No_file_outside_a_features_folder_names_its_tables()
    {
        var texts = SourceTree.Files.SelectMany(StringsIn, (file, text) => (Path: file.FilePath, Text: text)).ToList();
        var owners = texts
            .SelectMany(sql => CreatedTable().Matches(sql.Text), (sql, table) => (sql.Path, Name: table.Groups[1].Value))
            .ToLookup(table => table.Name, table => SourceTree.FeatureOf(table.Path));

        // The store's tables are anyone's to read. A bare name counts where there is SQL to put it into.
        var trespasses =
            from sql in texts
            let isBare = sql.Path.Split('/')
                is ["Seine", "Store" or "Engine", ..] or ["Seine", "Tools", "Merging" or "Pruning", ..]
            from table in UsedTable().Matches(PromisedView().Replace(sql.Text, "")).Select(match => match.Groups[1].Value)
                .Concat(isBare ? [sql.Text] : [])
            where owners.Contains(table) && !owners[table].Contains(null)
                && !owners[table].Contains(SourceTree.FeatureOf(sql.Path))
            select $"{sql.Path} names {table}";

        Assert.Equal(["Duplicates"], owners["sketches"]);
        Assert.Empty(trespasses);
    }

    [Theory]
    [MemberData(nameof(OtherProjects))]
    public void No_folder_depends_on_itself_through_others(string project) => Assert.Empty(Cycles(
    [
        .. from file in SourceTree.Files
           let path = file.FilePath.Split('/')
           where path[0] == project && path.Length > 2
           from directive in file.GetCompilationUnitRoot().Usings
           let name = $"{directive.NamespaceOrType}"
           where name.StartsWith(project + ".", StringComparison.Ordinal)
           select (path[1], name[(project.Length + 1)..].Split('.')[0]),
    ]));

    /// <summary>What is left after peeling off all that uses none of the rest is a cycle, or leads into one.</summary>
    private static IEnumerable<string> Cycles(List<(string From, string To)> uses)
    {
        var left = uses.Where(use => use.From != use.To).ToHashSet();
        while (left.RemoveWhere(use => !left.Any(next => next.From == use.To)) > 0)
        {
        }

        return left.Select(use => $"{use.From} uses {use.To}");
    }

    private static IEnumerable<string> StringsIn(SyntaxTree file) => file.GetRoot().DescendantTokens()
        .Where(token => token.Kind() is SyntaxKind.StringLiteralToken or SyntaxKind.InterpolatedStringTextToken
            or SyntaxKind.SingleLineRawStringLiteralToken or SyntaxKind.MultiLineRawStringLiteralToken)
        .Select(token => token.ValueText);

    [GeneratedRegex(@"CREATE (?:VIRTUAL )?TABLE (\w+)")]
    private static partial Regex CreatedTable();

    [GeneratedRegex(@"\b(?:FROM|JOIN|INTO|UPDATE|TABLE|IN|ON)\s+(\w+)")]
    private static partial Regex UsedTable();

    [GeneratedRegex(@"CREATE VIEW seine_[^;]*;")]
    private static partial Regex PromisedView();
}
