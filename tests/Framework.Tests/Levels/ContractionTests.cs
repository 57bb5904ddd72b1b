using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public class ContractionTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void MergedVertices_HaveTheirMembersEdgesAndValues(int gatherLimit) => SerialGraph.ForMany(graph =>
    {
        long[] ids = graph.Ids;
        long GroupOf(long id) => (Array.BinarySearch(ids, id) % 7) + 1;
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Script((program, master) =>
        {
            master.RunOnAll(vertex =>
            {
                vertex.Value = 1L << 40;
                program.Labels.Publish(vertex, GroupOf(vertex.Id));
            });
            master.Contract(program.Labels, (left, right) => left + right);
            master.RunOnAll(vertex =>
            {
                foreach (Edge edge in vertex.Edges)
                {
                    vertex.Value += (long)(4 * edge.Weight) * edge.Neighbor;
                }

                foreach (Edge edge in vertex.InEdges)
                {
                    vertex.Value += (long)(4 * edge.Weight) << 20;
                }
            });
            master.Expand((_, merged) => merged);
        })
        { Limit = new(gatherLimit / 100, gatherLimit) });

        var merged = graph.Arcs.Where(arc => graph.Directed || arc.From <= arc.To || GroupOf(arc.From) != GroupOf(arc.To))
            .Select(arc => (From: GroupOf(arc.From), To: GroupOf(arc.To), Quarters: (long)(4 * arc.Weight))).ToList();
        Assert.Equal(
            ids.Select(GroupOf).Select(group => ((long)ids.Count(id => GroupOf(id) == group) << 40)
                + merged.Where(arc => arc.From == group).Sum(arc => arc.Quarters * arc.To)
                + (merged.Where(arc => arc.To == group).Sum(arc => arc.Quarters) << 20)),
            outcome.Integers());
    });

    [Fact]
    public void Modularity_IsTheSameAfterContraction()
    {
        Outcome outcome = Runs.Everywhere(Runs.Parse("0 1, 1 2, 0 2, 3 4, 4 5, 3 5, 2 3"), () => new Script((program, master) =>
        {
            void MeasureSingles(string figure)
            {
                master.RunOnAll(vertex =>
                {
                    program.Sum.Add(vertex, -Math.Pow(vertex.WeightedDegree / 14, 2));
                    foreach (Edge edge in vertex.Edges)
                    {
                        program.Sum.Add(vertex, edge.Neighbor == vertex.Id ? edge.Weight / 7 : 0);
                    }
                });
                master.Report(figure, program.Sum.Value);
            }

            MeasureSingles("before");
            master.RunOnAll(vertex => program.Labels.Publish(vertex, vertex.Id / 3));
            master.Contract(program.Labels);
            MeasureSingles("after");
        }));

        Assert.Equal(-17.0 / 98, outcome.Figure("before"), 1e-15);
        Assert.Equal(5.0 / 14, outcome.Figure("after"), 1e-15);
    }
}
