using System.Text;
using BspGraph.Checkpoints;
using BspGraph.Jobs;
using BspGraph.Tests;

namespace BspGraph.Cli.Tests;

public sealed class PluginTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string GraphPath => field ??= _folder.Write("graph.txt", RunTests.TwoTriangles + "5 6\n");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData]
    [InlineData("--workers", "2")]
    public void DependencyWithTheNameOfOneOfTheHosts_IsThePluginsOwn(params string[] where)
    {
        ProcessResult result = BspGraphCli.Run(["run", "square", GraphPath, "--plugin", TestPlugins.Odd, "-o", "-", .. where]);

        Assert.Equal("vertex\tvalue\n0\t0\n1\t1\n2\t4\n3\t9\n4\t16\n5\t25\n6\t36\n", result.AssertSuccess().Output);
    }

    [Theory]
    [InlineData]
    [InlineData("--workers", "3")]
    public void SampleThatMutates_RunsAnywhere(params string[] where)
    {
        ProcessResult result =
            BspGraphCli.Run(["run", $"--plugin={TestPlugins.Samples}", "kcore", GraphPath, "--k", "2", "-o", "-", .. where]);

        Assert.Equal("vertex\tneighbors\n0\t2\n1\t2\n2\t3\n3\t3\n4\t2\n5\t2\n", result.AssertSuccess().Output);
    }

    [Fact]
    public void CommunityProgram_JoinsCompare()
    {
        ProcessResult result = BspGraphCli.Run(
            "compare", _folder.Write("t.txt", RunTests.TwoTriangles), "--plugin", TestPlugins.Odd, "--programs", "thirds",
            "--summary", "-");

        System.Text.Json.JsonElement thirds = result.AssertSuccess().Json.GetProperty("programs")[0];
        Assert.Equal(5.0 / 14, thirds.GetProperty("result").GetProperty("modularity").GetDouble(), 1e-12);
    }

    [Fact]
    public void Programs_ListsThoseOfSeveralPlugins()
    {
        string list =
            BspGraphCli.Run("programs", "--plugin", TestPlugins.Samples, "--plugin", TestPlugins.Odd, "--plugin", TestPlugins.Odd)
            .AssertSuccess().Output;

        Assert.Matches(@"kcore .*\(from\s+SamplePrograms.dll\)\s+--k\n", list);
        Assert.Contains("\n  square ", list);
        Assert.Contains("\n  louvain ", list);
    }

    [Fact]
    public void ProgramWithTheNameOfABuiltInOne_WinsWithANote()
    {
        string plugin = TestPlugins.Built("src/Programs", "BspGraph.Programs.dll");

        BspGraphCli.Run("run", "louvain", GraphPath, "--plugin", plugin).AssertExit(0, "not the built-in one");
    }

    [Fact]
    public void TwoPluginsWithOneProgramName_AreRefused() => BspGraphCli
        .Run(
            "programs",
            "--plugin",
            TestPlugins.Samples,
            "--plugin",
            TestPlugins.CopyTo(TestPlugins.Samples, _folder.PathOf("copy")))
        .AssertExit(2, "Two programs are called");

    [Fact]
    public void FileThatIsNoPlugin_IsRefusedWithTheReason()
    {
        string damaged = TestPlugins.CopyTo(TestPlugins.Samples, _folder.PathOf("damaged"));
        File.WriteAllText(Path.ChangeExtension(damaged, ".deps.json"), "{ \"runtimeTarget\"");

        Refused(_folder.PathOf("missing.dll"), "does not exist");
        Refused(_folder.Root, "is a folder");
        Refused(GraphPath, "not a .NET assembly");
        Refused(Path.Combine(Path.GetDirectoryName(TestPlugins.Odd)!, "System.CommandLine.dll"), "holds no program");
        Refused(damaged, "deps.json");
    }

    [Fact]
    public void MissingDependency_IsRefusedBeforeTheRun()
    {
        // A reference to an assembly that exists nowhere, made by renaming one in place.
        string plugin = TestPlugins.CopyTo(TestPlugins.Odd, _folder.PathOf("copy"));
        byte[] image = File.ReadAllBytes(plugin);
        image[image.AsSpan().IndexOf("\0System.CommandLine\0"u8) + 1] = (byte)'Z';
        File.WriteAllBytes(plugin, image);

        Refused(plugin, "needs Zystem.CommandLine");
    }

    [Fact]
    public void Hash_FollowsTheCodeAndItsDependencies_NotTheFolderOrTheFramework()
    {
        string copy = TestPlugins.CopyTo(TestPlugins.Odd, _folder.PathOf("copy"));
        PluginContent original = PluginContent.Of(TestPlugins.Odd);
        void Touch(string file) => File.AppendAllText(_folder.PathOf("copy/" + file), " ", Encoding.ASCII);

        Assert.Subset(
            original.Files.ToHashSet(), new HashSet<string> { "BspGraph.TestPlugin.dll", "BspGraph.TestPlugin.deps.json" });
        Touch("BspGraph.Framework.dll");
        Touch("BspGraph.TestPlugin.pdb");
        Assert.Equal(original.Hash, PluginContent.Of(copy).Hash);
        Touch("System.CommandLine.dll");
        Assert.NotEqual(original.Hash, PluginContent.Of(copy).Hash);
    }

    [Fact]
    public void CodeOfAPluginsProgram_IsItsHash() => Assert.Equal(
        ProgramCode.OfPlugin(PluginContent.Of(TestPlugins.Odd).Hash),
        new JobCatalog(new ProgramCatalog([Plugin.Load(TestPlugins.Odd)])).CodeOf(new TaskSpec("square")));

    [Fact]
    public void PluginThatBorrowsALibraryOfTheHosts_IsOtherCodeInEachRelease()
    {
        // This assembly uses the built-in programs, and is copied without them.
        string alone = _folder.PathOf("Borrower.dll");
        File.Copy(typeof(PluginTests).Assembly.Location, alone);

        PluginContent content = PluginContent.Of(alone);

        Assert.False(content.Code.Wrote(ProgramCode.Unrecorded));
        Assert.False(content.Code.Wrote(ProgramCode.OfPlugin(content.Hash, "0.1.9").Fingerprint));
    }

    private static void Refused(string plugin, string reason) =>
        Assert.Single(BspGraphCli.Run("programs", "--plugin", plugin).AssertExit(2, reason).Error.TrimEnd().Split('\n'));
}
