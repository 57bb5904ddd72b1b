namespace BspGraph;

/// <summary>
/// The engine's options, which reach every rank's run unchanged. A new one needs a property here, a flag and its use. It is sent
/// and stored under the property's name, so a stored job depends on that name.
/// </summary>
internal sealed record RunSettings
{
    public string Scheme { get; init; } = "direct";

    /// <summary>Supersteps between checkpoints: 0 for none, null to space them by their cost.</summary>
    public int? CheckpointEvery { get; init; }

    public long MaxSupersteps { get; init; } = 1_000_000;

    /// <summary>The vertex whose every step is told to the job's listener.</summary>
    public string? TraceVertex { get; init; }
}
