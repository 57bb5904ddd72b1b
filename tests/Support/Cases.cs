namespace BspGraph.Tests;

/// <summary>Small files as other programs write them.</summary>
public static class Cases
{
    public static string PathOf(string name) => Repository.PathOf(Path.Combine("tests/Cases", name));
}
