using BspGraph.Exchange;
using BspGraph.Formats;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests;

public sealed class MiniViteTests
{
    // The figures and counts are what miniVite itself prints for these graphs.
    [Theory]
    [InlineData("mid/facebook_combined.txt", 0.806380, 17)]
    [InlineData("mid/email-Enron.txt.gz", 0.521427, 22)]
    public void RealGraph_GivesMiniVitesOutputUnderEveryScheme(string file, double figure, int iterations)
    {
        GraphSource graph = GraphFile.Open(TestData.PathOf(file));
        Outcome embedded = Runs.Run(graph, Create, new Layout(Threads: 2));
        AssertPrints(figure, iterations, embedded);
        foreach (string scheme in Schemes.Names)
        {
            Outcome spread = Runs.Run(graph, Create, new Layout(3, Scheme: scheme));
            Assert.Equal(embedded.Report.Run.Figures, spread.Report.Run.Figures);
            Assert.Equal(embedded.Text, spread.Text);
        }
    }

    [Fact]
    public void Dblp_GivesMiniVitesOutput() => AssertPrints(
        0.560632, 23, Runs.Run(GraphFile.Open(TestData.PathOf("snap/com-dblp.ungraph.txt.gz")), Create, new Layout(Threads: 2)));

    [Fact]
    public void WholeWeights_FollowThePlainRule() =>
        Gen.Select(Gen.Int, Gen.Int[1, 150], Gen.Int[0, 1], RandomGraph.Create).Check(100, graph =>
        {
            (double figure, int iterations) = RunPlainly(graph);
            AssertPrints(figure, iterations, Runs.Run(graph.Source, Create));
        });

    [Fact]
    public void AnyGraph_ReportsTheTrueModularityOfItsRowsOnEveryLayout() => RandomGraph.Any.Check(20, graph =>
    {
        Outcome outcome = Runs.Everywhere(graph.Source, Create);
        Assert.Equal(graph.ModularityOf(outcome), outcome.Figure("modularity"), 1e-9);
    });

    [Fact]
    public void OneEdge_JoinsInsteadOfSwapping() => Assert.Equal([0, 0], Runs.Everywhere(Runs.Parse("0 1"), Create).Integers());

    [Theory]
    [InlineData("")]
    [InlineData("0 1 0")]
    public void NoWeight_EndsWithZero(string graph) => AssertPrints(0, 2, Runs.Everywhere(Runs.Parse(graph), Create));

    private static MiniVite Create() => new(new MiniViteOptions());

    private static void AssertPrints(double figure, int iterations, Outcome outcome)
    {
        Assert.Equal(figure, outcome.Figure("minivite_modularity"), 5e-7);
        Assert.Equal(iterations, outcome.Figure("iterations"));
    }

    private static (double Figure, int Iterations) RunPlainly(RandomGraph graph)
    {
        ILookup<long, (long To, double Weight)> arcs = graph.Entries
            .GroupBy(entry => (Low: Math.Min(entry.From, entry.To), High: Math.Max(entry.From, entry.To)))
            .Select(pair => (pair.Key.Low, pair.Key.High, Weight: graph.Weighted ? pair.Sum(entry => entry.Weight) : 1))
            .SelectMany(edge => new[] { edge, (edge.High, edge.Low, edge.Weight) })
            .ToLookup(arc => arc.Item1, arc => (arc.Item2, arc.Weight));
        var degree = arcs.ToDictionary(row => row.Key, row => row.Sum(arc => arc.Weight));
        double share = degree.Values.Sum() > 0 ? 1 / degree.Values.Sum() : 0;
        var community = degree.Keys.ToDictionary(vertex => vertex, vertex => vertex);
        double printed = -1;
        for (int iteration = 1; ; iteration++)
        {
            ILookup<long, double> members = degree.ToLookup(vertex => community[vertex.Key], vertex => vertex.Value);
            long Choose(long vertex)
            {
                (long home, double k) = (community[vertex], degree[vertex]);
                ILookup<long,
                double> e = arcs[vertex].Where(arc => arc.To != vertex).ToLookup(arc => community[arc.To], arc => arc.Weight);
                double Gain(long y) =>
                    (2 * (e[y].Sum() - e[home].Sum())) - (2 * k * (members[y].Sum() - (members[home].Sum() - k)) * share);
                long best = e.Select(y => y.Key).Where(y => y != home && Gain(y) > 0).OrderByDescending(Gain).ThenBy(y => y)
                    .FirstOrDefault(home);
                return best > home && members[home].Count() == 1 && members[best].Count() == 1 ? home : best;
            }

            double inside = arcs.Sum(row => row.Where(arc => community[arc.To] == community[row.Key]).Sum(arc => arc.Weight));
            community = degree.Keys.ToDictionary(vertex => vertex, Choose);
            double squares =
                degree.GroupBy(vertex => community[vertex.Key], vertex => vertex.Value).Sum(group => Math.Pow(group.Sum(), 2));
            double figure = Math.Abs((inside * share) - (squares * share * share));
            if (figure - printed < 1e-6)
            {
                return (printed, iteration);
            }

            printed = figure;
        }
    }
}
