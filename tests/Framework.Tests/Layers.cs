using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace BspGraph.Framework.Tests;

/// <summary>
/// Finds code that uses a later layer of the engine. Public types share one namespace, so it asks the compiler where each name is
/// declared.
/// </summary>
internal static class Layers
{
    private const string BodyLeftToAGenerator = "CS8795";

    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    /// <summary>The top folders, after the root's own files. Each may use those before it.</summary>
    private static readonly string[] Order =
    [
        "", "Memory", "Threading", "Exchange", "Storage", "Loading", "Partitioning", "Engine", "Channels", "Levels",
        "Checkpoints", "Results", "Programming", "Jobs",
    ];

    /// <summary>Takes files with paths such as <c>Memory/Bits.cs</c>, and returns a line for each fault.</summary>
    public static List<string> FindFaults(params IEnumerable<(string Path, string Text)> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        var compilation = CSharpCompilation.Create(
            "Layers", [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], Libraries(),
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        return [.. trees.SelectMany(tree => LayerOf(tree) < 0
            ? [$"{tree.FilePath} is in no known layer"]
            : FaultsIn(compilation.GetSemanticModel(tree)).Distinct())];
    }

    private static IEnumerable<string> FaultsIn(SemanticModel model)
    {
        SyntaxTree tree = model.SyntaxTree;
        foreach (SyntaxNode node in tree.GetRoot().DescendantNodes()
            .Where(node => node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax or ElementAccessExpressionSyntax))
        {
            if (model.GetSymbolInfo(node).Symbol is { Kind: not SymbolKind.Namespace } symbol
                && symbol.OriginalDefinition.Locations.Select(place => place.SourceTree).OfType<SyntaxTree>().MinBy(LayerOf)
                    is { } home
                && LayerOf(home) > LayerOf(tree))
            {
                int line = node.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
                yield return $"{tree.FilePath}:{line} uses {home.FilePath}";
            }
        }

        // A name that does not resolve could hide a fault.
        foreach (Diagnostic error in model.GetDiagnostics()
            .Where(found => found is { Severity: DiagnosticSeverity.Error, Id: not BodyLeftToAGenerator }))
        {
            yield return error.ToString();
        }
    }

    private static int LayerOf(SyntaxTree tree) =>
        Array.IndexOf(Order, tree.FilePath.Split('/') is [var top, _, ..] ? top : "");

    private static IEnumerable<MetadataReference> Libraries() =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
}
