namespace BspGraph.Formats.Files;

/// <summary>How the files of one input are opened.</summary>
internal sealed record Opening
{
    /// <summary>The text encoding, unless it is to be told from the file.</summary>
    public string? Encoding { get; init; }

    /// <summary>What this input's flags start with, so that messages can name them.</summary>
    public string FlagStart { get; init; } = "--";

    /// <summary>Lifts <see cref="Limits.UnpackedBytes"/>.</summary>
    public bool UnlimitedExpansion { get; init; }

    /// <summary>Every read of the file watches it, so no parser has to.</summary>
    public CancellationToken Cancellation { get; init; }

    public static Opening Of(ReadOptions options, CancellationToken cancellation) =>
        new() { Encoding = options.Encoding, UnlimitedExpansion = options.UnlimitedExpansion, Cancellation = cancellation };
}
