using System.Text;
using BspGraph.Formats.Binary;
using BspGraph.Formats.EdgeLists;
using BspGraph.Formats.Files;
using BspGraph.Formats.Sparse;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats;

/// <summary>
/// Tells a file's format: by what the content marks, then by the extension, then by the shape of the first rows.
/// </summary>
internal static class FormatDetection
{
    public static GraphFormat Detect(Reading reading) => GraphFormat.Named(ByMarks(reading.File) ?? reading.File.Extension switch
    {
        ".graph" or ".metis" => "metis",
        ".adj" or ".adjlist" => "adjacency",
        ".mtx" => "mtx",
        ".gml" => "gml",
        ".graphml" or ".xml" => "graphml",
        ".json" or ".jsonl" or ".ndjson" => "graphson",
        ".gexf" => "gexf",
        ".parquet" => "parquet",
        ".bspg" => "bspg",
        ".bin" when reading.File.Head.Length == 0 => "minivite",
        _ => ByRows(reading),
    });

    /// <returns>The format's name, or null for text that marks none.</returns>
    public static string? ByMarks(InputFile file)
    {
        ReadOnlySpan<byte> head = file.Head;
        if (head.StartsWith(BspgHeader.Magic))
        {
            return "bspg";
        }

        if (head.StartsWith("PAR1"u8) && (head.Contains((byte)0) || file.Extension == ".parquet"))
        {
            return "parquet";
        }

        if (MiniViteFile.Recognizes(file))
        {
            return "minivite";
        }

        if (head.Length > 262 && head[257..].StartsWith("ustar"u8) && head.Contains((byte)0))
        {
            throw file.Error("it is a tar archive. Unpack it, and name the graph's file.");
        }

        if (file.Encoding is null && head[..Math.Min(head.Length, 512)].Count((byte)0) > 2)
        {
            throw file.Error($"it is neither text nor a binary format that is known. The formats are: {GraphFormat.Names}.");
        }

        var text = new byte[Math.Max(head.Length, 16) * 2];
        using var stream = file.OpenText();
        return ByText(file, text.AsSpan(0, stream.ReadAtLeast(text, text.Length, throwOnEndOfStream: false)));
    }

    private static string? ByText(InputFile file, ReadOnlySpan<byte> text)
    {
        text = Lines.Skip(text, " \t\r\n");
        if (text is [(byte)'<', ..] && ByRootElement(file, text) is { } xml)
        {
            return xml;
        }

        if (text is [(byte)'{' or (byte)'[', ..] && text[1..].TrimStart(" \t\r\n{"u8) is [(byte)'"', ..])
        {
            return "graphson";
        }

        if (text is [(byte)'%', ..] && StartsWith(Lines.Skip(text, "% "), "MatrixMarket "u8))
        {
            return "mtx";
        }

        if (text.StartsWith("version https://git-lfs"u8))
        {
            throw file.Error("it is a Git LFS pointer, and not the file itself. Run git lfs pull.");
        }

        bool onlyDimacsComments = true;
        for (int at = 0, filled = 0; at < text.Length && filled < 12;)
        {
            var rest = Lines.Skip(text[at..], " \t");
            var line = Lines.Trim(Lines.Take(text, ref at));
            if (onlyDimacsComments && DimacsReader.IsProblemLine(line))
            {
                return "dimacs";
            }

            if (StartsWith(line, "*vertices"u8) || StartsWith(line, "*network"u8))
            {
                return "pajek";
            }

            if (StartsWith(line, "graph"u8) && rest[5..].TrimStart(" \t\r\n"u8) is [(byte)'[', ..])
            {
                return "gml";
            }

            onlyDimacsComments &= line is [] or [(byte)'c', ..];
            filled += line.IsEmpty || onlyDimacsComments || Lines.IsComment(line) ? 0 : 1;
        }

        return file.Extension is ".gr" or ".col" or ".clq" or ".dimacs" && text is [(byte)'c' or (byte)'p', ..] ? "dimacs" : null;
    }

    private static string? ByRootElement(InputFile file, ReadOnlySpan<byte> text)
    {
        if (text.IndexOf("<graphml"u8) >= 0 || text.IndexOf(":graphml"u8) >= 0)
        {
            return "graphml";
        }

        if (text.IndexOf("<gexf"u8) >= 0)
        {
            return "gexf";
        }

        if (StartsWith(text, "<!doctype html"u8) || StartsWith(text, "<html"u8))
        {
            throw file.Error("it is a web page, and not a graph. Download the raw file.");
        }

        return text is [_, (byte)'?' or (byte)'!', ..] ? file.Extension == ".gexf" ? "gexf" : "graphml" : null;
    }

    private static string ByRows(Reading reading)
    {
        var options = reading.Options;
        if (options.Columns is not null || options.WeightColumn is not null || reading.File.Extension == ".e")
        {
            return "edges";
        }

        TableSample sample = reading.Sample();
        if (MetisReader.Recognizes(sample))
        {
            return "metis";
        }

        if (!AdjacencyReader.Recognizes(sample))
        {
            return "edges";
        }

        reading.Note("The rows differ in length, so each was read as a vertex and its neighbours. Otherwise pass --format.");
        return "adjacency";
    }

    private static bool StartsWith(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word) =>
        text.Length >= word.Length && Ascii.EqualsIgnoreCase(text[..word.Length], word);
}
