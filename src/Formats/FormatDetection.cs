using System.Text;
using BspGraph.Formats.Binary;
using BspGraph.Formats.EdgeLists;
using BspGraph.Formats.Files;
using BspGraph.Formats.Matrices;
using BspGraph.Formats.Sparse;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats;

/// <summary>
/// Tells a file's format: by what the content marks, then by the extension, then by the shape of the first rows.
/// </summary>
internal static class FormatDetection
{
    public static GraphFormat Detect(Reading reading) => GraphFormat.Named(ByMarks(reading.File) switch
    {
        "mtx" when HasCommentedSizes(reading) => "edges",
        null => ByExtension(reading),
        var marked => marked,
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

        if (head.StartsWith("ARROW1\0\0"u8) || head is [0xFF, 0xFF, 0xFF, 0xFF, _, _, _, 0, ..])
        {
            return "arrow";
        }

        if (ZipMembers.HoldsArrays(head))
        {
            return "npz";
        }

        if (MiniViteFile.Recognizes(file) && !ForeignFormats.IsTar(head))
        {
            return "minivite";
        }

        ForeignFormats.RefuseByBytes(file);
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

            if (filled == 0 && !line.IsEmpty && !Lines.IsComment(line))
            {
                ForeignFormats.RefuseByFirstLine(file, line, rest);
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

        if (StartsWith(text, "<!doctype html"u8) || StartsWith(text, "<html"u8) || StartsWith(text, "<table"u8))
        {
            throw file.Error("it is a web page, and not a graph. Download the raw file.");
        }

        return text is [_, (byte)'?' or (byte)'!', ..] ? file.Extension == ".gexf" ? "gexf" : "graphml" : null;
    }

    private static string ByExtension(Reading reading) => reading.File.Extension switch
    {
        ".graph" or ".mgraph" or ".metis" or ".chaco" => "metis",
        ".adj" or ".adjlist" => IsMatrix(reading) ? "matrix" : "adjacency",
        ".sif" when reading.Options.Columns is null => "sif",
        ".npz" => "npz",
        ".arrow" or ".arrows" or ".feather" => "arrow",
        ".mtx" => "mtx",
        ".gml" => "gml",
        ".graphml" or ".xml" => "graphml",
        ".json" or ".jsonl" or ".ndjson" => "graphson",
        ".gexf" => "gexf",
        ".parquet" => "parquet",
        ".bspg" => "bspg",
        ".bin" when reading.File.Head.Length == 0 => "minivite",
        _ => ByRows(reading),
    };

    private static string ByRows(Reading reading)
    {
        var options = reading.Options;
        if (options.Columns is not null || options.WeightColumn is not null || reading.File.Extension == ".e")
        {
            return "edges";
        }

        TableSample sample = reading.Sample();
        if (MatrixShape.Find(sample, options) is not null)
        {
            return "matrix";
        }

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

    /// <summary>igraph and R save matrices under the extensions of adjacency lists. A list repeats no neighbour.</summary>
    private static bool IsMatrix(Reading reading)
    {
        var sample = new TableSample(reading.File, reading.Options.Separator, multiline: false, Limits.ListBytes);
        return sample.Rows is [var row, ..] && new HashSet<string>(row.Fields).Count < row.Width
            && MatrixShape.Find(sample, reading.Options) is not null;
    }

    private static bool HasCommentedSizes(Reading reading)
    {
        // Nearly all files have no comment that starts with a number, and are spared the sample.
        ReadOnlySpan<byte> head = reading.File.Head;
        if (reading.File.Encoding is not null)
        {
            return BannerOverEdges.Find(reading.Sample()) is not null;
        }

        for (int at = 0; at < head.Length && Lines.Trim(Lines.Take(head, ref at)) is ([] or [(byte)'%', ..]) and var line;)
        {
            if (Lines.Skip(line, "% \t") is [>= (byte)'0' and <= (byte)'9', ..])
            {
                return BannerOverEdges.Find(reading.Sample()) is not null;
            }
        }

        return false;
    }

    private static bool StartsWith(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word) =>
        text.Length >= word.Length && Ascii.EqualsIgnoreCase(text[..word.Length], word);
}
