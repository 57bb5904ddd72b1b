using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public sealed class LayerTests
{
    private static readonly (string, string) Upper = ("Engine/Deep/Upper.cs", """
        namespace BspGraph;
        public static class Upper
        {
            public const int Limit = 1;
            public static int Twice(this int number) => 2 * number;
        }
        public class Box<T>;
        """);

    [Fact]
    public void EachLayer_UsesOnlyThoseBeforeIt()
    {
        string root = Repository.PathOf("src/Framework");
        (string Path, string Text)[] files = [.. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: Path.GetRelativePath(root, path).Replace('\\', '/'), Text: File.ReadAllText(path)))
            .Where(file => file.Path.Split('/')[0] is not ("bin" or "obj"))];

        List<string> faults = Layers.FindFaults(files);

        Assert.Contains(files, file => file.Path == "Engine/Barrier.cs");
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("int Size => Upper.Limit;")]
    [InlineData("int Size => 3.Twice();")]
    [InlineData("List<Box<int>> Boxes => [];")]
    public void UseOfALaterLayer_IsFoundWithoutAUsingLine(string member)
    {
        string text = $"namespace BspGraph;\nclass User {{ {member} }}";

        Assert.Equal(["Memory/User.cs:2 uses Engine/Deep/Upper.cs"], Layers.FindFaults(Upper, ("Memory/User.cs", text)));
        Assert.Equal(["User.cs:2 uses Engine/Deep/Upper.cs"], Layers.FindFaults(Upper, ("User.cs", text)));
        Assert.Empty(Layers.FindFaults(Upper, ("Engine/User.cs", text)));
        Assert.Empty(Layers.FindFaults(Upper, ("Jobs/User.cs", text)));
    }

    [Fact]
    public void DocComment_MayNameALaterLayer() => Assert.Empty(Layers.FindFaults(
        Upper, ("Memory/User.cs", "namespace BspGraph;\n/// <summary>See <see cref=\"Upper\"/>.</summary>\nclass User;")));

    [Fact]
    public void UnknownFolder_IsAFault() =>
        Assert.Equal(["Utils/User.cs is in no known layer"], Layers.FindFaults(("Utils/User.cs", "class User;")));

    [Fact]
    public void NameThatDoesNotResolve_IsAFault() => Assert.Contains(
        "Missing", Assert.Single(Layers.FindFaults(("Memory/User.cs", "class User : Missing;"))), StringComparison.Ordinal);
}
