using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Memory;

namespace BspGraph;

/// <summary>The running vertex, as channels take it. A program's <c>Vertex</c> converts to it by itself.</summary>
public readonly ref struct VertexRef
{
    internal VertexRef(Lane lane, int slot) => (Lane, Slot) = (lane, slot);

    internal Lane Lane { get; }

    internal int Slot { get; }

    // Vertex's busiest members do their work here. It is generic, and precompiled code over a primitive type cannot inline a call
    // to an object.
    internal long Id
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Lane.Slots.IdOf(Slot);
    }

    internal int Degree
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Lane.DegreeOf(Slot);
    }

    internal double WeightedDegree
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Lane.WeightedDegreeOf(Slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong Random(long salt) => Hashing.Mix(Hashing.Mix(Lane.Stage.RandomKey, Id), salt);
}
