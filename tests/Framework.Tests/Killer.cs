using BspGraph.Running;

namespace BspGraph.Framework.Tests;

/// <summary>Cancels a run at a superstep, and notes the one at which it started.</summary>
internal sealed class Killer(long fatalSuperstep) : EngineProbe
{
    public long First { get; private set; } = -1;

    public override void SuperstepEnded(long superstep, int level, IEnumerable<VertexState> vertices)
    {
        lock (this)
        {
            First = First < 0 ? superstep : First;
        }

        if (superstep >= fatalSuperstep)
        {
            throw new OperationCanceledException();
        }
    }
}
