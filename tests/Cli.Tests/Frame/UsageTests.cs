using BspGraph.Tests;

namespace BspGraph.Cli.Tests;

public sealed class UsageTests
{
    [Theory]
    [InlineData("rnu louvain g --seed 2", "There is no command 'rnu'. Did you mean run?")]
    [InlineData("run", "PROGRAM is missing")]
    [InlineData("run louvain", "GRAPH is missing")]
    [InlineData("run luovain g", "There is no program 'luovain'. Did you mean louvain?")]
    [InlineData("run louvain --wrokers 2 g", "There is no option --wrokers. Did you mean --workers?")]
    [InlineData("run louvain g -x", "There is no option -x.")]
    [InlineData("run louvain g h", "'h' is one argument too many")]
    [InlineData("run louvain g -o", "--output needs a value")]
    [InlineData("run louvain g --seed 1 --seed 2", "--seed is given more than once")]
    [InlineData("run louvain g --seed 1.5", "--seed must be a whole number, not '1.5'")]
    [InlineData("run louvain g --threads 0", "--threads must be a whole number from 1 to 1024, not '0'")]
    [InlineData("run louvain g --workers -1", "--workers must be a whole number from 1 to 1024, not '-1'")]
    [InlineData("run louvain g --max-supersteps 0", "--max-supersteps must be a whole number, at least 1")]
    [InlineData("run louvain g --partitioner best", "--partitioner must be one of range, balanced, hash")]
    [InlineData("run louvain g --directed --undirected", "contradict each other")]
    [InlineData("run louvain g --resolution NaN", "--resolution must be a finite number")]
    [InlineData("run louvain g -o - --summary -", "Only one output can go to standard output")]
    [InlineData("run louvain g -o x --summary ./x", "Two outputs would go to ./x")]
    [InlineData("run louvain no-such-graph.txt", "no-such-graph.txt")]
    public void FaultyCommandLine_GetsOneMessageAndExit2(string commandLine, string message)
    {
        ProcessResult result = BspGraphCli.Run(commandLine.Split(' ')).AssertExit(2, message);

        Assert.Empty(result.Output);
        Assert.StartsWith("error: ", Assert.Single(result.Error.TrimEnd().Split('\n'), line => !line.StartsWith('[')));
    }

    [Fact]
    public void ControlCharactersInAMessage_ReachTheTerminalAsText()
    {
        ProcessResult result = BspGraphCli.Run("run", "\u001b[2Jx", "g").AssertExit(2, @"\x1b[2Jx");

        Assert.DoesNotContain('\u001b', result.Error);
    }

    [Fact]
    public void EveryCommand_IsListedAndHasHelp()
    {
        string overview = BspGraphCli.Run().AssertSuccess().Output;

        Assert.All(Commands.All, command =>
        {
            Assert.Contains($"\n  {command.Name} ", overview);
            Assert.Contains($"Usage: bspgraph {command.Name} ", BspGraphCli.Run(command.Name, "--help").AssertSuccess().Output);
        });
    }

    [Fact]
    public void EveryBuiltInProgram_IsFoundUnderItsOwnName() => Assert.All(
        new ProgramCatalog([]).All, program => Assert.Equal(program.Name, ProgramCatalog.FindBuiltIn(program.Name)?.Name));

    [Fact]
    public void EveryBuiltInProgram_HasFlagsThatClashWithNoSharedOne() =>
        Assert.All(new ProgramCatalog([]).All, program =>
        {
            string[] flags = [.. RunCommand.Create(["run", program.Name]).Options.Select(option => option.Name)];

            Assert.Equal(flags.Distinct(), flags);
            Assert.All(program.Options, option => Assert.Contains("--" + option.Name, flags));
        });

    [Theory]
    [InlineData("lovain", " Did you mean louvain?")]
    [InlineData("LPA", " Did you mean lpa?")]
    [InlineData("lap", " Did you mean lpa?")]
    [InlineData("infomap", "")]
    [InlineData("", "")]
    public void Spelling_SuggestsOnlyWhatIsClose(string word, string suggestion) =>
        Assert.Equal(suggestion, Spelling.Suggest(word, ["leiden", "louvain", "lpa"]));
}
