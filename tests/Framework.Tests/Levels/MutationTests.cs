using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public class MutationTests
{
    [Fact]
    public void Conflicts_FollowTheStatedRule()
    {
        Outcome outcome = Runs.Everywhere(Runs.Parse("0 1 5, 1 2 5, 2 3 5, 3 4 5"), () => new Script((_, master) =>
        {
            master.RunSuperstep(vertex =>
            {
                vertex.Value = 1000;
                vertex.RemoveVertex(4);
                vertex.RemoveEdge(1, 0);
                vertex.RemoveEdge(1, 2);
                vertex.AddEdge(2, 1, 7 + vertex.Id);
                vertex.AddVertex(9, 500 - vertex.Id);
                vertex.AddVertex(3, 1);
                vertex.AddEdge(0, 8, 2);
            });
            master.RunSuperstep(vertex => vertex.Value += (long)vertex.WeightedDegree);
        }));

        Assert.Equal("0\t1002\n1\t1007\n2\t1012\n3\t1005\n8\t2\n9\t496", outcome.Text);
    }

    [Fact]
    public void StateOfSurvivors_OutlivesAMutation()
    {
        Outcome outcome = Runs.Everywhere(Runs.Parse("0 1, 2 3, 4"), () => new Script((program, master) =>
        {
            master.RunSuperstep(vertex =>
            {
                program.Published.Publish(vertex, 10 * (vertex.Id + 1));
                vertex.SendToNeighbors(1000);
                vertex.RemoveVertex(3);
                vertex.AddEdge(0, 2);
                vertex.VoteToHalt();
            });
            master.RunSuperstep(
                vertex => vertex.Value = 1 + Script.Total(vertex.Messages) + Script.Total(program.Published.Gather(vertex)));
        }));

        Assert.Equal("0\t1051\n1\t1011\n2\t1011\n4\t0", outcome.Text);
    }
}
