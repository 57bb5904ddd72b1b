using BspGraph.Cli.Reports;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Cli.Tests.Reports;

public sealed class AxisTests
{
    [Fact]
    public void LinearAxis_EndsAtRoundNumbersAroundZeroAndTheValues()
    {
        Axis axis = Axis.Linear("", [-0.1, 0.83]);

        Assert.Equal(["-0.2", "0", "0.2", "0.4", "0.6", "0.8", "1"], axis.Ticks.Select(tick => tick.Label));
        Assert.Equal(0.5, axis.ShareOf(0.4), tolerance: 1e-9);
    }

    [Fact]
    public void LogAxis_GivesEachDecadeTheSameRoom()
    {
        Axis axis = Axis.Log("", [1, 10_000]);

        Assert.Equal(["1", "10", "100", "1k", "10k"], axis.Ticks.Select(tick => tick.Label));
        Assert.Equal(0.75, axis.ShareOf(1000), tolerance: 1e-9);
    }

    [Fact]
    public void AnyValues_KeepTheirOrderBetweenAFewTicks() =>
        Gen.Int[-600, 1200].Select(hundredths => Math.Pow(10, hundredths / 100.0)).Array[1, 4].Check(
            500,
            values => Assert.All([Axis.Linear("", values), Axis.Log("", values)], axis =>
            {
                Assert.InRange(axis.Ticks.Count, 2, 8);
                Assert.Equal(values.Distinct().Order(), values.DistinctBy(axis.ShareOf).OrderBy(axis.ShareOf));
            }));
}
