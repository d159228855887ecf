using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Seine.Tests.Architecture;

/// <summary>The product's source as the compiler sees it. A path starts with its project: <c>Seine/Engine/…</c>.</summary>
internal static class SourceTree
{
    public static readonly string[] Layers = ["Model", "Formats", "Http", "Store", "Engine", "Features", "Tools", "Api"];

    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Net.Http; global using System.Threading; global using System.Threading.Tasks;
        """;

    private static readonly string Root = Path.Combine(Repository.Root, "src");

    public static List<SyntaxTree> Files { get; } =
    [
        .. Directory.EnumerateFiles(Root, "*.cs", SearchOption.AllDirectories).Select(path => CSharpSyntaxTree.ParseText(
            File.ReadAllText(path), path: Path.GetRelativePath(Root, path).Replace('\\', '/'))),
    ];

    /// <summary>Each file of the library, with each other file that declares something that it names.</summary>
    public static Lazy<List<(string From, string To)>> LibraryUses { get; } = new(FindUses);

    public static int LayerOf(string path) => Array.IndexOf(Layers, path.Split('/')[1]);

    /// <summary>The name of the feature's folder, or null for a file outside them.</summary>
    public static string? FeatureOf(string path) => path.Split('/') is ["Seine", "Features", var name, _, ..] ? name : null;

    private static List<(string From, string To)> FindUses()
    {
        var library = Files.FindAll(file => file.FilePath.StartsWith("Seine/", StringComparison.Ordinal));
        var assemblies = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) != "Seine.dll");
        var compilation = CSharpCompilation.Create(
            "Seine", [.. library, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            assemblies.Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        return [.. library.SelectMany(file => UsedBy(compilation.GetSemanticModel(file)), (file, used) => (file.FilePath, used))];
    }

    // A partial type lies in the first layer that has a part of it, and each of its members lies where it is written.
    private static IEnumerable<string> UsedBy(SemanticModel file) => file.SyntaxTree.GetRoot().DescendantNodes()
        .OfType<SimpleNameSyntax>().Select(name => file.GetSymbolInfo(name).Symbol)
        .Where(symbol => symbol is not INamespaceSymbol)
        .Select(symbol =>
            symbol?.OriginalDefinition.DeclaringSyntaxReferences.Select(part => part.SyntaxTree.FilePath).MinBy(LayerOf))
        .OfType<string>().Distinct();
}
