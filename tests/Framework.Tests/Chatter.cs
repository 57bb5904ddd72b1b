namespace BspGraph.Framework.Tests;

/// <summary>A vertex's step that folds all that it hears on every channel into its value, and then speaks on every one.</summary>
internal static class Chatter
{
    /// <param name="program">Its channels.</param>
    /// <param name="vertex">The vertex that runs.</param>
    /// <param name="hub">A vertex that all write to.</param>
    public static void Step(Script program, VertexProgram<long, long>.Vertex vertex, long hub)
    {
        long partner = vertex.Degree > 0 ? vertex.Edges[vertex.Degree - 1].Neighbor : hub;
        long value = vertex.Value = (long)(vertex.Random(Hear(program, vertex, hub)) >> 24);
        vertex.SendToNeighbors(value);
        vertex.Send(partner, value + 1);
        vertex.Send(hub, value + 2);
        vertex.Request(hub);
        vertex.Request(partner);
        program.Published.Publish(vertex, value % 5);
        program.Lists.Set(vertex, ((long[])[value, 1, 2]).AsSpan(0, 1 + (int)(value % 3)));
        program.Letters.Send(vertex, hub, [value, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
        program.Letters.Send(vertex, partner, [value]);
        program.Keyed.Add(vertex, program.Labels.Of(vertex), value % 7);

        // Most vertices share the hub's label, which makes one giant group of a contraction.
        program.Labels.Publish(vertex, value % 4 > 0 ? hub : partner);
        program.Counter.Add(vertex, value);
        program.Sum.Add(vertex, 1.0 / (1 + value));
        program.Greatest.Add(vertex, value);
        program.Collector.Add(vertex, value % 1000);
    }

    private static long Hear(Script program, VertexProgram<long, long>.Vertex vertex, long hub)
    {
        long heard = vertex.Value;
        void Fold(long number) => heard = (heard * 31) + number;

        Fold(Script.Total(vertex.Messages));
        Fold(program.Published.Sum(vertex));
        Fold(program.Keyed[program.Labels.Of(vertex)]);
        Fold(program.Counter.Value + program.Greatest.Value + BitConverter.DoubleToInt64Bits(program.Sum.Value));
        Fold(vertex.Id == hub ? Script.Total(program.Collector.Value) : 0);
        Fold(BitConverter.DoubleToInt64Bits(vertex.WeightedDegree));

        // A vertex that has a list has spoken on this level, and so has asked for the hub and for its label's vertex.
        if (!program.Lists.Of(vertex).IsEmpty)
        {
            Fold(vertex.TryGetResponse(hub, out long ofHub) ? ofHub : -1);
            Fold(vertex.TryGetResponse(program.Labels.Of(vertex).Id, out long ofLabel) ? ofLabel : -1);
        }

        foreach (Edge edge in vertex.InEdges)
        {
            Fold(program.Labels[edge].Id + program.Keyed[program.Labels[edge]] + Script.Total(program.Lists[edge]));
        }

        foreach (ReadOnlySpan<long> letter in program.Letters.Read(vertex))
        {
            heard += Script.Total(letter);
        }

        return heard;
    }
}
