using System.Numerics;
using BspGraph.Memory;

namespace BspGraph;

/// <summary>Adds up published numbers.</summary>
public static class PublishedSums
{
    /// <summary>
    /// The sum of all in-neighbours' values. They are added in id order, so it is the same on any number of workers.
    /// </summary>
    public static T Sum<T>(this Published<T> published, VertexRef vertex)
        where T : unmanaged, INumberBase<T>
    {
        Cursor<T> values = published.Values.Start;
        ReadOnlySpan<int> sources = vertex.Lane.In.TargetsOf(vertex.Slot);
        ReadOnlySpan<int> ahead = vertex.Lane.AheadOf(vertex.Lane.In, vertex.Slot);

        // Declared after every call: one that is not inlined would keep the sum on the stack, which slows every arc.
        T sum = T.Zero;
        for (int arc = 0; arc < sources.Length; arc++)
        {
            values.Prefetch(ahead[arc]);
            sum += values[sources[arc]];
        }

        return sum;
    }
}
