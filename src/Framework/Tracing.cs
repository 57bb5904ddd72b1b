using System.Diagnostics;

namespace BspGraph;

/// <summary>The source of the engine's spans.</summary>
internal static class Tracing
{
    public static ActivitySource Activities { get; } = new("BspGraph");
}
