using BspGraph.Formats.Files;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>An LDBC Graphalytics graph: <c>NAME.e</c>, with <c>NAME.v</c> and <c>NAME.properties</c> beside it.</summary>
internal sealed record LdbcFiles(string Edges, string? Vertices, bool Directed)
{
    /// <summary>Takes either of the two data files. Any other path comes back alone.</summary>
    public static LdbcFiles Find(string path)
    {
        if (FileNames.FormatExtension(path) is not (".e" or ".v") || !File.Exists(path))
        {
            return new LdbcFiles(path, null, Directed: false);
        }

        string compression = path[^FileNames.CompressionExtension(path).Length..];
        string stem = path[..^(compression.Length + 2)];
        string? Beside(string extension) => Array.Find([stem + extension + compression, stem + extension], File.Exists);

        string? edges = FileNames.FormatExtension(path) == ".e" ? path : Beside(".e");
        return edges is null
            ? new LdbcFiles(path, null, Directed: false)
            : new LdbcFiles(edges, Beside(".v"), Beside(".properties") is { } properties && SaysDirected(properties));
    }

    private static bool SaysDirected(string path) => LineReader.Read(new InputFile(path, path), LineRule.Rows, lines =>
    {
        while (lines.NextFilled('#', out var line))
        {
            if (line.IndexOf((byte)'=') is > 0 and var equals && Lines.Trim(line[..equals]).EndsWith(".directed"u8))
            {
                return Lines.Trim(line[(equals + 1)..]).SequenceEqual("true"u8);
            }
        }

        return false;
    });
}
