using System.Diagnostics;
using BspGraph.Jobs;

namespace BspGraph.Cli;

/// <summary>A graph in this process, wherever it was read, for the commands that run no program.</summary>
internal sealed record WholeGraph(Graph Graph, double LoadSeconds, long PeakBytes) : IDisposable
{
    public static WholeGraph Load(GraphSpec spec, RunnerChoice where)
    {
        var programs = new ProgramCatalog([]);
        var job = new JobSpec { Graph = spec, ExportGraph = true };
        using var listener = new Listener(job);
        if (where.IsEmbedded)
        {
            long start = Stopwatch.GetTimestamp();
            listener.Graph = Graph.Load(
                new JobCatalog(programs).OpenGraph(spec), spec.Load with { Threads = where.Threads }, Interrupt.Token);
            listener.Loaded(listener.Graph.Facts, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
        else
        {
            where.CreateRunner(programs).Run(job, listener, Interrupt.Token);
        }

        return new WholeGraph(listener.Graph!, listener.LoadSeconds, PeakMemory.Read());
    }

    public void Dispose() => Graph.Dispose();

    private sealed class Listener(JobSpec job) : ConsoleListener(job)
    {
        public Graph? Graph { get; set; }

        public override void GraphExported(ExportedGraph graph)
        {
            // A job that recovers exports again.
            Graph?.Dispose();
            Graph = graph.Open();
        }
    }
}
