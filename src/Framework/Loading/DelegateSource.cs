namespace BspGraph.Loading;

/// <summary>Edges that one process already holds. Worker 0 gives them all.</summary>
internal sealed class DelegateSource(bool directed, bool weighted, Action<EdgeSink> read) : GraphSource
{
    public override void Read(GraphLoad load)
    {
        (load.Directed, load.Weighted) = (directed, weighted);
        if (load.Worker == 0)
        {
            read(load.Sink);
        }
    }
}
