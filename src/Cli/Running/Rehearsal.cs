using BspGraph.Formats.Writing;
using BspGraph.Loading;
using BspGraph.Programs;

namespace BspGraph.Cli;

/// <summary>
/// Most of a small run's time goes to the runtime, which loads each type and method on first use. So while the first core reads
/// the command line and the graph, a second takes a graph of two edges through the rest, and drops the result.
/// </summary>
internal static class Rehearsal
{
    public static void StartFor(string[] arguments)
    {
        if (arguments is ["run", ..] && Environment.ProcessorCount > 1 && !Array.Exists(arguments, LeavesEngineUnused))
        {
            new Thread(Rehearse) { IsBackground = true, Name = "rehearsal" }.Start();
        }
    }

    private static bool LeavesEngineUnused(string argument) => argument is "--workers" or "--master" or "--help";

    private static void Rehearse()
    {
        _ = ProgramCatalog.FindBuiltIn("louvain")!.Options;
        var source = new DelegateSource(directed: false, weighted: false, sink =>
        {
            sink.AddEdge(0, 1);
            sink.AddEdge(1, 2);
        });
        using Graph graph = Graph.Load(source, new LoadOptions { Threads = 1 });
        RunResult<long> result = graph.Run(new Louvain(new()), new RunOptions { Threads = 1 });
        Console.Out.Flush();
        new DelimitedWriter(Stream.Null, '\t').Write([result.Table]);
    }
}
