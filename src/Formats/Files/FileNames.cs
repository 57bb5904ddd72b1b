namespace BspGraph.Formats.Files;

internal static class FileNames
{
    /// <summary>The name's last extension if it is that of a compressor, such as <c>.gz</c>, or else nothing.</summary>
    public static string CompressionExtension(string name)
    {
        string extension = Path.GetExtension(name).ToLowerInvariant();
        return extension is ".gz" or ".bz2" or ".zst" or ".zstd" or ".zip" or ".xz" ? extension : "";
    }

    /// <summary>The extension in lower case, past that of a compressor: <c>.csv</c> for <c>Edges.CSV.gz</c>.</summary>
    public static string FormatExtension(string name) =>
        Path.GetExtension(name[..^CompressionExtension(name).Length]).ToLowerInvariant();
}
