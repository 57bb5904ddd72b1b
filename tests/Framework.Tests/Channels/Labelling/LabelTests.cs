using System.Numerics;
using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public class LabelTests
{
    [Fact]
    public void TalliesAndKeyedSums_MatchASerialCount() => SerialGraph.ForMany(graph =>
    {
        // Some labels are vertices' ids and some are not.
        long[] ids = graph.Ids;
        long LabelOf(long id) =>
            Array.BinarySearch(ids, id) is var index && index % 2 == 0 ? ids[index / 9] : 7_777 + (index % 5);
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Script((program, master) =>
        {
            master.RunOnAll(vertex => program.Labels.Publish(vertex, LabelOf(vertex.Id)));
            master.RunOnAll(vertex => program.Keyed.Add(vertex, program.Labels.Of(vertex), 1));
            master.RunOnAll(vertex =>
            {
                Tally tally = program.Labels.Tally(vertex);
                vertex.Value = (long)(4 * tally.Own.Weight) * program.Keyed[tally.Own.Label];
                foreach ((Label label, double weight) in tally)
                {
                    vertex.Value += (long)(4 * weight) * program.Keyed[label];
                }
            });
        }));

        var sizes = ids.CountBy(LabelOf).ToDictionary();
        var arcs = graph.Arcs.Concat(graph.Directed ? graph.Arcs.Select(arc => (From: arc.To, To: arc.From, arc.Weight)) : [])
            .ToList();
        Assert.Equal(
            ids.Select(id =>
                arcs.Where(arc => arc.From == id && arc.To != id).Sum(arc => (long)(4 * arc.Weight) * sizes[LabelOf(arc.To)])),
            outcome.Integers());
    });

    // A lone rank exchanges nothing, so it is the reference for two ranks, which swap their sums, and for more, which ask owners.
    [Fact]
    public void KeyedSums_OfWanderingLabels_AreTheSameOnAnyNumberOfRanks() => SerialGraph.ForMany(graph =>
    {
        long[] ids = graph.Ids;
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Script((program, master) =>
        {
            for (int step = 0; step < 12; step++)
            {
                bool meetsStrangers = step % 3 == 1;
                master.RunOnAll(vertex => Wander(program, vertex, meetsStrangers ? ids : []));
            }
        }));

        Assert.Contains(outcome.Integers(), print => print != 0);
    });

    [Fact]
    public void SumOfSquares_IsExactOverOwnAndForeignLabels() => Assert.Equal(
        (double)((BigInteger.Pow(3L << 59, 2) + BigInteger.Pow(1L << 59, 2)) * 2),
        Runs.Everywhere(Runs.Parse("0 1, 2 3, 4 5, 6 7"), () => new Script((program, master) =>
        {
            master.RunOnAll(vertex => program.Labels.Publish(vertex, new[] { 7, 7, 7, 0, -9, -9, -9, 99 }[vertex.Id]));
            master.RunOnAll(vertex => program.Keyed.Add(vertex, program.Labels.Of(vertex), 1L << 59));
            master.Report("squares", master.SumOfSquares(program.Keyed));
        })).Figure("squares"));

    [Fact]
    public void Communities_AreNumberedByFallingSizeThenLeastMember() => Assert.Equal(
        [2, 1, 0, 0, 1, 0, 3],
        Runs.Everywhere(Runs.Parse("0, 1, 2, 3, 4, 5, 6"), () => new Script((_, master) =>
        {
            master.RunSuperstep(vertex => vertex.Value = new[] { 90, 80, 70, 70, 80, 70, 5 }[vertex.Id]);
            master.Columns.AddCommunities("community", value => value);
        })).Integers(2));

    private static void Wander(Script program, VertexProgram<long, long>.Vertex vertex, long[] strangers)
    {
        Label own = program.Labels.Of(vertex);
        vertex.Value = (vertex.Value * 1009) + program.Keyed[own];
        program.Keyed.Add(vertex, own, (long)(vertex.Random() % 5) - 1);
        foreach (Edge edge in vertex.Edges)
        {
            Label label = program.Labels[edge];
            vertex.Value = (vertex.Value * 1009) + program.Keyed[label];
            if (vertex.Random(edge.Neighbor) % 4 == 0)
            {
                program.Keyed.Add(vertex, label, 3);
                own = label;
            }
        }

        if (strangers.Length > 0 && vertex.Random(1) % 4 == 0)
        {
            long stranger = strangers[vertex.Random(2) % (ulong)strangers.Length];
            program.Labels.Publish(vertex, stranger + (long)(vertex.Random(3) % 2));
            vertex.Send(stranger, 1);
        }
        else
        {
            program.Labels.Publish(vertex, own);
        }
    }
}
