using BspGraph.Formats.Writing;
using BspGraph.Loading;
using BspGraph.Programs;
using BspGraph.Protocol;
using BspGraph.Protocol.Client;
using BspGraph.Protocol.Hosting;

namespace BspGraph.Cli;

/// <summary>
/// Most of a small run's time goes to the runtime, which loads each type and method on first use. So while the first core reads
/// the command line and the graph, a second takes a graph of two edges through the rest, and drops the result. For a run
/// on a cluster, it makes a call that never leaves the process.
/// </summary>
internal static class Rehearsal
{
    public static void StartFor(string[] arguments)
    {
        if (arguments is ["run", ..] && Environment.ProcessorCount > 1 && RehearsalFor(arguments) is { } rehearse)
        {
            new Thread(rehearse) { IsBackground = true, Name = "rehearsal" }.Start();
        }
    }

    private static ThreadStart? RehearsalFor(string[] arguments)
    {
        bool Has(string flag) => Array.IndexOf(arguments, flag) >= 0;

        return Has("--help") ? null : Has("--master") ? CallNobody : Has("--workers") ? null : RunTinyGraph;
    }

    private static void CallNobody()
    {
        var dialer = new Dialer(Token: null, TlsSettings.Load(null, null, null)) { Line = new SilentLine() };
        using var master = new MasterClient(dialer, dialer.ParseAddress("127.0.0.1:1"));
        try
        {
            master.Describe(CancellationToken.None);
        }
        catch (ClusterException)
        {
            // It was never going to answer.
        }
    }

    private static void RunTinyGraph()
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

    private sealed class SilentLine : MemoryStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(new TaskCompletionSource<int>().Task);
    }
}
