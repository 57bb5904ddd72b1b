namespace BspGraph.TestPluginDependency;

/// <summary>Code that only the test plug-in's own dependency has.</summary>
public static class Arithmetic
{
    /// <summary>The number times itself.</summary>
    public static long Square(long number) => number * number;
}
