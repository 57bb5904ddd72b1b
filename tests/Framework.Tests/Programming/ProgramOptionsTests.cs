using BspGraph.Options;
using CsCheck;

namespace BspGraph.Tests;

public sealed class ProgramOptionsTests
{
    private enum Pace
    {
        Steady,
        FlatOut,
    }

    [Fact]
    public void PropertyNames_BecomeHyphenatedFlags() =>
        Assert.Equal(
            ["k", "max-share", "use-lcg-state", "pace", "source"], ProgramOption.Of(typeof(Settings))
                .Select(option => option.Name));

    [Fact]
    public void AnyValueInRange_SurvivesItsText() =>
        Gen.Double[0, 1].Check(
            100,
            share => Assert.Equal(share, Flag("max-share").Parse(ProgramOption.Format(share))));

    [Theory]
    [InlineData("k", "0", "--k must be a 32-bit whole number, at least 1, not '0'.")]
    [InlineData("k", "2.5", "--k must be a 32-bit whole number, at least 1, not '2.5'.")]
    [InlineData("k", "3000000000", "--k must be a 32-bit whole number, at least 1, not '3000000000'.")]
    [InlineData("max-share", "0,5", "--max-share must be a finite number, from 0 to 1, not '0,5'.")]
    [InlineData("max-share", "NaN", "--max-share must be a finite number, from 0 to 1, not 'NaN'.")]
    [InlineData("pace", "1", "--pace must be one of steady, flat-out, not '1'.")]
    public void BadText_IsRefusedWithWhatIsExpected(string flag, string text, string message) =>
        Assert.Equal(message, Assert.Throws<InputException>(() => Flag(flag).Parse(text)).Message);

    [Fact]
    public void OptionsBuiltInCode_MeetTheSameRules()
    {
        var good = new Settings { Source = "a" };
        string Refusal(Settings settings) => Assert.Throws<InputException>(() => ProgramOptions.Validate(settings)).Message;

        Assert.Same(good, ProgramOptions.Validate(good));
        Assert.StartsWith("Settings.Source must be set.", Refusal(new()));
        Assert.Equal("Settings.MaxShare must be a finite number, from 0 to 1, not 2.", Refusal(good with { MaxShare = 2 }));
        Assert.StartsWith("Settings.Pace must be one of", Refusal(good with { Pace = (Pace)7 }));
    }

    [Fact]
    public void LibraryRun_ChecksTheOptionsThatTheProgramHolds()
    {
        using Graph graph = Graph.FromEdges([(1L, 2L)]);
        RunResult<int> Run(int k) =>
            graph.Run(new Constant(new() { K = k, Source = "a" }), null, TestContext.Current.CancellationToken);

        Assert.Equal([5, 5], Run(5).Values);
        Assert.StartsWith("Settings.K must be", Assert.Throws<InputException>(() => Run(0)).Message);
    }

    [Fact]
    public void OptionOfAnUnsupportedType_IsExplained() =>
        Assert.Contains(
            "Dated.When has the type DateTime", Assert.Throws<InputException>(() => ProgramOption.Of(typeof(Dated))).Message);

    private static ProgramOption Flag(string name) => ProgramOption.Of(typeof(Settings)).Single(option => option.Name == name);

    private sealed record Settings
    {
        [Option("Count.", Min = 1)]
        public int? K { get; init; }

        [Option("Share.", Min = 0, Max = 1)]
        public double MaxShare { get; init; }

        [Option("Switch.")]
        public bool UseLCGState { get; init; }

        [Option("Choice.")]
        public Pace Pace { get; init; }

        [Option("Vertex.", Required = true)]
        public string? Source { get; init; }

        public int NoOption { get; init; }
    }

    private sealed record Dated([property: Option("Time.")] DateTime When);

    private sealed class Constant(Settings settings) : VertexProgram<int, NoMessage>
    {
        protected override void Compute(Vertex vertex)
        {
            vertex.Value = settings.K!.Value;
            vertex.VoteToHalt();
        }
    }
}
