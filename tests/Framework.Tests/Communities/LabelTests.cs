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
}
