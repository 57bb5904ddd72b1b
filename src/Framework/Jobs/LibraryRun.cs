using System.Reflection;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Running;
using BspGraph.Threading;

namespace BspGraph.Jobs;

/// <summary>Runs a program on a <see cref="Graph"/> that the caller holds.</summary>
internal static class LibraryRun
{
    public static RunResult<TValue> Execute<TValue, TMessage>(
        Graph graph,
        VertexProgram<TValue, TMessage> program,
        RunOptions options,
        CancellationToken cancellation,
        EngineProbe? probe = null)
        where TValue : unmanaged
        where TMessage : unmanaged
    {
        ArgumentNullException.ThrowIfNull(program);
        ProgramOptions.ValidateHeldBy(program);
        using var memory = new MemoryOwner();
        using MemoryOwner.Charge charge = MemoryOwner.Use(memory);
        using var team = new ThreadTeam(Math.Max(1, options.Threads ?? Environment.ProcessorCount));
        using var alone = Peers.Alone(team, cancellation);
        using LoadedGraph shaped = Shape(graph, program.GetType().GetCustomAttribute<ProgramAttribute>(), alone);
        var context = new RunContext(shaped, alone, options.Seed)
        {
            Settings = options.Settings,
            Progress = options.Progress == null ? null : options.Progress.Report,
            Probe = probe,
        };
        using var run = (ProgramRun<TValue, TMessage>)program.CreateRun(context);
        RunReport report = run.Execute();
        return new RunResult<TValue>(run.State.Levels.Values.Span.ToArray(), run.Rows.Read(int.MaxValue).First(), report);
    }

    /// <summary>The graph as the program wants it: itself if it can, and otherwise a copy.</summary>
    private static LoadedGraph Shape(Graph graph, ProgramAttribute? wants, Peers alone)
    {
        bool fits = wants == null
            || (!(wants.Undirected && graph.Facts.Directed) && (!graph.Facts.Weighted || wants.Weights switch
            {
                WeightUse.Ignored => false,
                WeightUse.NonNegative => HasOnlyPlainWeights(graph),
                _ => true,
            }));
        return fits ? graph.Loaded.Retain() : GraphLoader.Load(
            graph.AsSource(),
            new LoadOptions { Undirected = wants!.Undirected, Weights = wants.Weights, Repeats = wants.Repeats },
            "range",
            alone);
    }

    private static bool HasOnlyPlainWeights(Graph graph)
    {
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            foreach (double weight in graph.Weights(vertex))
            {
                if (!(weight >= 0 && double.IsFinite(weight)))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
