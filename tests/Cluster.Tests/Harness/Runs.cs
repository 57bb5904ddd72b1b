using System.Collections.Concurrent;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests;

/// <summary>The runs that the tests disturb, and what they give when embedded and left alone.</summary>
internal static class Runs
{
    /// <summary>Two triangles joined by an edge.</summary>
    public const string Triangles = "0 1\n1 2\n0 2\n3 4\n4 5\n3 5\n2 3\n";

    /// <summary>The supersteps in which <c>relay</c> changes its values.</summary>
    public const int RelaySteps = 20;

    private static readonly ConcurrentDictionary<string, Lazy<string>> Results = [];

    public static string Plugin { get; } = Path.Combine(AppContext.BaseDirectory, "BspGraph.Cluster.Plugin.dll");

    /// <summary>Large enough that its first level is spread over the workers and not gathered on one.</summary>
    public static string[] Louvain { get; } = ["louvain", "rgg:n=40000,extra=5"];

    /// <summary>
    /// A program whose every value depends on every message. With <c>--gate FILE</c> it idles until the file exists.
    /// </summary>
    public static string[] Relay { get; } = ["relay", "rgg:n=2000", "--plugin", Plugin];

    public static string Undisturbed(params string[] run) => Results.GetOrAdd(
        string.Join(' ', run), _ => new(() => BspGraphCli.Run(["run", .. run, "-o", "-"]).AssertSuccess().Output)).Value;
}
