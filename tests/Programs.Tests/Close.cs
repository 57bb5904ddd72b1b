namespace BspGraph.Programs.Tests;

internal static class Close
{
    /// <summary>Compares within a tolerance, which is relative above 1.</summary>
    public static void Equal(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-10) =>
        Assert.Equal(
            expected, actual, (one, other) => one == other || Math.Abs(one - other) <= tolerance * Math.Clamp(one, 1, 1e300));
}
