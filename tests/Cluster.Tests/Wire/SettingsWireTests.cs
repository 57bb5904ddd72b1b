using BspGraph.Jobs;
using BspGraph.Protocol.Wire;

namespace BspGraph.Cluster.Tests.Wire;

public sealed class SettingsWireTests
{
    [Fact]
    public void SettingsOfEachKind_TravelWithoutCodeOfTheirOwn()
    {
        var settings = new Sample { Count = long.MaxValue, Share = 0.1 + 0.2, Eager = true, Name = "a \"b\"", Limit = null };
        settings = settings with { Rule = RepeatRule.Max };

        Assert.Equal(settings, SettingsWire.Apply(new Sample(), SettingsWire.Changes(new Sample(), settings)));
    }

    [Fact]
    public void SettingsAtTheirDefault_DoNotTravel() =>
        Assert.Equal(["Count"], SettingsWire.Changes(new Sample(), new Sample { Count = 2 }).Keys);

    [Theory]
    [InlineData("FromALaterRelease", "1")]
    [InlineData("MaxSupersteps", "\"many\"")]
    public void JobWithAnUnknownSettingOrValue_IsRefused(string name, string value)
    {
        var data = new JobSpec { Graph = new GraphSpec("g") }.ToWire();
        data.Settings.Add(name, value);

        Assert.Contains($"sets {name} to {value}", Assert.Throws<InputException>(() => data.FromWire()).Message);
    }

    private sealed record Sample
    {
        public long Count { get; init; } = 1;

        public double Share { get; init; }

        public bool Eager { get; init; }

        public string? Name { get; init; }

        public int? Limit { get; init; } = 5;

        public RepeatRule Rule { get; init; }
    }
}
