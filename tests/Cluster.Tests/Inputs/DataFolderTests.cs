using BspGraph.Tests;
using BspGraph.Worker.Inputs;

namespace BspGraph.Cluster.Tests.Inputs;

public sealed class DataFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly DataFolder _data;

    public DataFolderTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        Array.ForEach(["data/parts", "data/leaky", "data-other/deep"], name => Directory.CreateDirectory(_folder.PathOf(name)));
        Array.ForEach(["data/g.txt", "data/parts/part-0", "data/leaky/part-0"], name => _folder.Write(name, "inside"));
        _folder.Write("data-other/g.txt", "outside");
        Link("data/alias.txt", "parts/../g.txt");
        Link("data/out.txt", "../data-other/g.txt");
        Link("data/chain.txt", "out.txt");
        Link("data/door", _folder.PathOf("data-other/deep"));
        Link("data/leaky/part-1", "../../data-other/g.txt");
        Link("data/loop", "loop");
        Link("mount", "data");
        _data = new DataFolder(_folder.PathOf("mount"), "w");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("g.txt")]
    [InlineData("./parts/../g.txt")]
    [InlineData("alias.txt")]
    [InlineData("{root}/data/g.txt")]
    [InlineData("{root}/mount/g.txt")]
    public void PathThatEndsInside_IsRead(string path) =>
        Assert.Equal("inside", File.ReadAllText(_data.Resolve(path.Replace("{root}", _folder.Root))));

    [Fact]
    public void FolderOfParts_IsRead() => Assert.Single(Directory.GetFiles(_data.Resolve("parts")));

    [Theory]
    [InlineData("../data-other/g.txt")]
    [InlineData("../data-other/missing.txt")]
    [InlineData("{root}/data-other/g.txt")]
    [InlineData("out.txt")]
    [InlineData("chain.txt")]
    [InlineData("door/../g.txt")]
    [InlineData("leaky")]
    [InlineData("g.txt\0")]
    public void PathThatLeaves_IsRefused(string path) =>
        Assert.Contains(
            "outside", Assert.Throws<InputException>(() => _data.Resolve(path.Replace("{root}", _folder.Root))).Message);

    [Fact]
    public void LoopOfLinks_IsRefused() =>
        Assert.Contains("loop", Assert.Throws<InputException>(() => _data.Resolve("loop")).Message);

    private void Link(string name, string target) => File.CreateSymbolicLink(_folder.PathOf(name), target);
}
