using BspGraph.Tests;

namespace BspGraph.Cli.Tests;

public sealed class LiveProgressTests
{
    [Fact]
    public void OnATerminal_OneLineIsRedrawnWithinItsWidth_UntilCtrlC()
    {
        const string Script = "/usr/bin/script";
        Assert.SkipUnless(OperatingSystem.IsLinux() && File.Exists(Script), "It takes util-linux's script to make a terminal.");
        var environment = new Dictionary<string, string?>
        {
            ["TERM"] = "xterm",
            ["SHELL"] = "/bin/sh",
            ["CLI"] = BspGraphCli.Executable,
            ["PLUGIN"] = TestPlugins.Odd,
        };
        const string Command =
            "stty cols 46 rows 20; exec \"$CLI\" run restless rgg:n=64 --plugin \"$PLUGIN\" --max-supersteps 1000000000000";
        using var terminal = new TestProcess(Script, ["-qec", Command, "/dev/null"], environment);

        // 45 columns each time, with nothing but carriage returns between them.
        terminal.WaitFor(@"(\r(?=\[[\d.]+ s\] restless: computing, 64 active)[^\r\n]{45}\r){3}");
        terminal.SendInput("\u0003");

        ProcessResult result = terminal.Wait().AssertExit(130);
        Assert.Contains(new string(' ', 45) + "\nInterrupted.", result.Output);
    }

    [Fact]
    public void Line_GivesPhaseLevelActiveVerticesAndFigures() => Assert.Equal(
        "louvain: moving, level 2, 12,345 active, modularity 0.812346, superstep 1,200",
        ProgressDisplay.Describe(
            "louvain", new(1200, "moving", 2, 12_345, new Dictionary<string, double> { ["modularity"] = 0.8123456 })));
}
