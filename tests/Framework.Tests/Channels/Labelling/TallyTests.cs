using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Framework.Tests;

public class TallyTests
{
    private const int Unpublished = 0;

    private static readonly Gen<int> LabelCounts = Gen.Int[0, 4].Select(kind => new[] { Unpublished, 2, 16, 128, 1024 }[kind]);

    [Fact]
    public void RowsOfEveryLength_AreTalliedInTheOrderOfTheirNeighbours() =>
        Gen.Select(Gen.Int, LabelCounts, Gen.Bool, Gen.Bool, Gen.Enum<Asking>()).Check(
            40,
            (seed, labels, directed, weighted, asking) =>
            {
                SerialGraph graph = OfRisingDegrees(seed, directed, weighted);
                long LabelOf(long id) => labels == Unpublished ? id : id * 31 % labels;
                Outcome outcome =
                    Runs.Everywhere(graph.Source, () => new Tallying(labels == Unpublished ? null : LabelOf, asking));

                var reversed = graph.Arcs.Where(_ => directed).Select(arc => (From: arc.To, To: arc.From, arc.Weight));
                var rows = graph.Arcs.OrderBy(arc => arc.To).Concat(reversed.OrderBy(arc => arc.To))
                    .Where(arc => arc.From != arc.To).ToLookup(arc => arc.From, arc => (arc.To, arc.Weight));
                long Expected(long id, bool within) => rows[id].Where(arc => !within || arc.To % 3 == id % 3)
                    .Prepend((To: id, Weight: 0)).GroupBy(arc => LabelOf(arc.To))
                    .Aggregate(0L, (print, label) => Fingerprint(print, label.Key, label.Sum(arc => arc.Weight)));
                Assert.Equal(
                    graph.Ids.Select(id => asking switch
                    {
                        Asking.Always => Expected(id, within: false),
                        Asking.Seldom => id % 11 == 0 ? Expected(id, within: false) : 0,
                        _ => Expected(id, within: true) - Expected(id, within: false),
                    }),
                    outcome.Integers());
            });

    private static long Fingerprint(long print, long label, double weight) =>
        (((print * 1009) + label) * 1009) + (long)(4 * weight);

    // Degrees rise with the id, up to three hubs. Some vertices name themselves.
    private static SerialGraph OfRisingDegrees(int seed, bool directed, bool weighted)
    {
        var random = new Random(seed);
        return new SerialGraph(
            [.. from vertex in Enumerable.Range(0, 300)
                from _ in Enumerable.Range(0, vertex < 297 ? (vertex / 6) + 1 : 700)
                let other = random.Next(vertex % 2 == 0 ? vertex + 1 : 900)
                select ((long)vertex, (long)other, weighted ? random.Next(9) / 4.0 : 1)],
            directed, weighted);
    }

    private enum Asking
    {
        Always,
        Seldom,
        TwoKindsInTurn,
    }

    private sealed class Tallying(Func<long, long>? labelOf, Asking asking) : VertexProgram<long, NoMessage>
    {
        private readonly Labels _labels = new();
        private readonly Labels _thirds = new();

        protected override void Compute(Vertex vertex) => vertex.Value = asking switch
        {
            Asking.Always => PrintOf(_labels.Tally(vertex)),
            Asking.Seldom => vertex.Id % 11 == 0 ? PrintOf(_labels.Tally(vertex)) : 0,
            _ => PrintOf(_labels.Tally(vertex, within: _thirds)) - PrintOf(_labels.Tally(vertex)),
        };

        protected override void Coordinate(Master master)
        {
            master.RunSuperstep(vertex =>
            {
                if (labelOf != null)
                {
                    _labels.Publish(vertex, labelOf(vertex.Id));
                }

                _thirds.Publish(vertex, vertex.Id % 3);
            });
            master.RunSweep(classes: 3);
        }

        private static long PrintOf(Tally tally)
        {
            long print = Fingerprint(0, tally.Own.Label.Id, tally.Own.Weight);
            foreach ((Label label, double weight) in tally)
            {
                print = Fingerprint(print, label.Id, weight);
            }

            return print;
        }
    }
}
