namespace BspGraph.Cluster.Plugin;

/// <summary>
/// Mixes every message into its receiver's value, so that one message lost or repeated in a recovery changes the result. After
/// that it idles for as long as a test wants, which changes nothing.
/// </summary>
[Program("relay", "Passes hashes between neighbours, for the cluster's tests.")]
internal sealed class Relay(Relay.Options options) : VertexProgram<long, long>
{
    private const int Steps = 20;

    protected override void Compute(Vertex vertex)
    {
        Fault.At("superstep", vertex.Superstep);
        if (vertex.Id == options.ThrowAt && vertex.Superstep == 2)
        {
            throw new InvalidOperationException("As asked.");
        }

        if (vertex.Superstep < Steps)
        {
            vertex.Value = (vertex.Value * 31) + vertex.Id;
            foreach (long message in vertex.Messages)
            {
                vertex.Value += message;
            }

            vertex.SendToNeighbors(vertex.Value);
        }
        else if (vertex.Id == 0 && options.Gate is not null && !File.Exists(options.Gate))
        {
            if (vertex.Superstep == Steps)
            {
                Console.Error.WriteLine($"idle in process {Environment.ProcessId}");
            }

            Thread.Sleep(20);
        }
        else
        {
            vertex.VoteToHalt();
        }
    }

    internal sealed class Options
    {
        [Option("Keep running until this file exists.")]
        public string? Gate { get; set; }

        [Option("The vertex that throws in superstep 2.")]
        public long? ThrowAt { get; set; }
    }
}
