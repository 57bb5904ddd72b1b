using BspGraph.Engine;

namespace BspGraph;

/// <summary>The running vertex, as channels take it. A program's <c>Vertex</c> converts to it by itself.</summary>
public readonly ref struct VertexRef
{
    internal VertexRef(Lane lane, int slot) => (Lane, Slot) = (lane, slot);

    internal Lane Lane { get; }

    internal int Slot { get; }
}
