namespace BspGraph;

/// <summary>One column of a <see cref="Table"/>.</summary>
/// <param name="Name">The column's header.</param>
/// <param name="Values">A <c>long[]</c>, a <c>double[]</c> or a <c>string[]</c>.</param>
public sealed record Column(string Name, Array Values);
