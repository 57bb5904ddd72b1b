using BspGraph.Exchange;
using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

/// <summary>A mutation brings the graph under its gather limit, while every channel has something in flight.</summary>
public sealed class GatherAfterMutationTests
{
    private const int Survivors = 80;
    private const int Supersteps = 5;

    private static readonly GatherLimit Limit = new(Survivors, 10_000);

    public static TheoryData<string> AllSchemes => [.. Schemes.Names];

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void WhatIsInFlight_ArrivesAsIfNothingWereGathered(string scheme)
    {
        foreach (bool directed in (bool[])[false, true])
        {
            var graph = new HubGraph(600, IdKind.Dense, directed);
            Outcome expected = Runs.Run(graph, () => Shrink(default));

            Assert.Equal(Survivors, expected.Rows.Count);
            Assert.All(
                (Layout[])[new(), new(2, 1, "range", scheme), new(3, 2, "hash", scheme), new(9, 1, "balanced", scheme)],
                layout => Runs.AssertSame(expected, Runs.Run(graph, () => Shrink(Limit), layout)));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void WhatIsInFlight_OutlivesACheckpointAtAnySuperstep(int ranks)
    {
        var graph = new HubGraph(600, IdKind.Dense);
        Outcome expected = Runs.Run(graph, () => Shrink(default));
        for (int superstep = 1; superstep < Supersteps; superstep++)
        {
            using var folder = new TempFolder();
            Outcome Run(Killer killer) => Runs.Run(
                graph, () => Shrink(Limit), new(ranks, 2, "hash"), adjustJob: Runs.CheckpointEachRound,
                adjustRank: (_, setup) => setup with { CheckpointFolder = folder.Root, Probe = killer });

            Assert.ThrowsAny<OperationCanceledException>(() => Run(new Killer(superstep)));
            var witness = new Killer(long.MaxValue);

            Runs.AssertSame(expected, Run(witness));
            Assert.Equal(superstep, witness.First);
        }
    }

    private static Script Shrink(GatherLimit limit) => new((program, master) =>
    {
        while (master.Supersteps < Supersteps)
        {
            Assert.Equal(limit == Limit && master.Supersteps > 1, master.IsGathered);
            master.RunOnAll(vertex =>
            {
                Chatter.Step(program, vertex, hub: 0);
                if (vertex is { Superstep: 1, Id: >= Survivors })
                {
                    vertex.RemoveVertex(vertex.Id);
                }
            });
        }
    })
    {
        Limit = limit,
    };
}
