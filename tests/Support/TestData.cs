using Xunit;

namespace BspGraph.Tests;

/// <summary>Public graphs and reference outputs, which live outside the repository.</summary>
public static class TestData
{
    /// <summary>The path of a file under <c>BSPGRAPH_TEST_DATA</c>. Skips the test when that is not set.</summary>
    public static string PathOf(string relativePath)
    {
        string? root = Environment.GetEnvironmentVariable("BSPGRAPH_TEST_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(root), "BSPGRAPH_TEST_DATA is not set.");
        return Path.Combine(root!, relativePath);
    }
}
