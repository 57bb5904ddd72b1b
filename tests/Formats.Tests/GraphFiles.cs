using System.Globalization;
using System.Text;
using BspGraph.Tests;

namespace BspGraph.Formats.Tests;

/// <summary>Writes files into a folder of its own, loads them, and spells the graphs out for comparing.</summary>
public abstract class GraphFiles : IDisposable
{
    protected TempFolder Folder { get; } = new();

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// As in <c>1-2 2-3:0.5 9</c>: edges in id order with any weights, <c>&gt;</c> for arcs, then the lone vertices.
    /// </summary>
    internal static string Spell(Graph graph)
    {
        List<string> edges = [], alone = [];
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            var targets = graph.Neighbors(vertex);
            for (int arc = 0; arc < targets.Length; arc++)
            {
                string weight = graph.Facts.Weighted
                    ? ":" + graph.Weights(vertex)[arc].ToString(CultureInfo.InvariantCulture)
                    : "";
                if (graph.Facts.Directed || targets[arc] >= vertex)
                {
                    edges.Add($"{graph.NameOf(vertex)}{(graph.Facts.Directed ? '>' : '-')}{graph.NameOf(targets[arc])}{weight}");
                }
            }

            if (targets.IsEmpty && graph.InNeighbors(vertex).IsEmpty)
            {
                alone.Add(graph.NameOf(vertex));
            }
        }

        return string.Join(' ', [.. edges, .. alone]);
    }

    internal static Graph Load(string path, ReadOptions? options = null, LoadOptions? load = null) =>
        Graph.Load(GraphFile.Open(path, options), load ?? new LoadOptions { Threads = 2 }, Cancellation);

    /// <summary>Reads the shares of so many workers one after another, into one graph.</summary>
    internal static Graph LoadInShares(
        string path, int workers, int blockBytes = 64, ReadOptions? options = null, int threads = 1) =>
        Graph.Load(new Shares(path, options ?? new(), workers, blockBytes), new LoadOptions { Threads = threads }, Cancellation);

    protected string Write(string name, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder.PathOf(name))!);
        File.WriteAllBytes(Folder.PathOf(name), content);
        return Folder.PathOf(name);
    }

    protected string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    protected string Read(string text, ReadOptions? options = null, string name = "g.txt", LoadOptions? load = null) =>
        ReadPath(Write(name, text), options, load);

    protected static string ReadPath(string path, ReadOptions? options = null, LoadOptions? load = null)
    {
        using var graph = Load(path, options, load);
        return Spell(graph);
    }

    protected GraphFacts FactsOf(string text, ReadOptions? options = null, string name = "g.txt")
    {
        using var graph = Load(Write(name, text), options);
        return graph.Facts;
    }

    /// <summary>Asserts a refusal whose message has all the fragments.</summary>
    protected static void Refused(Func<object> read, params string[] fragments)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.All(fragments, fragment => Assert.Contains(fragment, message, StringComparison.Ordinal));
        Assert.DoesNotContain('\n', message);
    }

    private sealed class Shares(string path, ReadOptions options, int workers, int blockBytes) : GraphSource
    {
        public override void Read(GraphLoad load)
        {
            List<(long[] Sums, Action<long[]> Verify)> checks = [];
            for (int worker = 0; worker < workers; worker++)
            {
                int next = 0;
                void Expect(long[] counts, Action<long[]> verify)
                {
                    if (next == checks.Count)
                    {
                        checks.Add((new long[counts.Length], verify));
                    }

                    checks[next] = ([.. checks[next++].Sums.Zip(counts, (sum, count) => sum + count)], verify);
                }

                new FileSource(path, path, options)
                    .Read(new Reading(load, options, worker, workers, Expect) { BlockBytes = blockBytes });
            }

            checks.ForEach(check => check.Verify(check.Sums));
        }
    }
}
