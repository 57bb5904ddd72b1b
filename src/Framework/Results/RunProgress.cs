namespace BspGraph;

/// <summary>Where a run stands after a superstep.</summary>
/// <param name="Superstep">The supersteps done so far.</param>
/// <param name="Phase">What the program says that it is doing.</param>
/// <param name="Level">How many contractions deep the run is.</param>
/// <param name="ActiveVertices">The vertices that ran in the superstep, on all workers.</param>
/// <param name="Figures">The figures reported so far. The object changes only when a figure does.</param>
public readonly record struct RunProgress(
    long Superstep, string Phase, int Level, long ActiveVertices, IReadOnlyDictionary<string, double> Figures);
