using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class WeightScaleTests
{
    [Theory]
    [InlineData("1e-305")]
    [InlineData("1e-295")]
    [InlineData("1e-185")]
    [InlineData("1e-312")]
    [InlineData("1e305")]
    public void EqualWeightsOfAnySize_GiveTheAnswerOfUnitWeights(string weight)
    {
        static GraphSource Triangles(string weight) => Runs.Parse("0 1,1 2,0 2,2 3,3 4,4 5,3 5,".Replace(",", $" {weight},"));
        Func<VertexProgram>[] programs =
            [() => new Louvain(new()), () => new Leiden(new()), () => new MiniVite(new()), () => new Lpa(new())];

        Assert.All(programs, create =>
        {
            (Outcome unit, Outcome scaled) = (Runs.Run(Triangles("1"), create), Runs.Everywhere(Triangles(weight), create));
            Assert.Equal(unit.Text, scaled.Text);
            Assert.Equal(unit.Figure("modularity"), scaled.Figure("modularity"), 1e-9);
        });
    }
}
