using System.Text;
using BspGraph.Formats.Files;
using BspGraph.Formats.Tabular;

namespace BspGraph.Formats;

/// <summary>Formats that are recognised but not read. Many of the text ones would pass for an edge list.</summary>
internal static class ForeignFormats
{
    private const string AsGraph = "Export the graph as GraphML or as an edge list.";
    private const string AsTable = "Save the table as Parquet or CSV.";

    public static bool IsTar(ReadOnlySpan<byte> head) => head.Length > 262 && head[257..].StartsWith("ustar"u8);

    public static void RefuseByBytes(InputFile file)
    {
        ReadOnlySpan<byte> head = file.Head;
        (string? What, string Mend) found = head switch
        {
            _ when !head.Contains((byte)0) => default,
            [(byte)'O', (byte)'R', (byte)'C', ..] => ("an ORC file", AsTable),
            [(byte)'O', (byte)'b', (byte)'j', 1, ..] => ("an Avro file", AsTable),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => ("an Excel workbook or another office document", "Save the sheet as CSV."),
            [0x80, >= 2 and <= 5, ..] when head[2] != 0 => ("a Python pickle", AsGraph),
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => ("an HDF5 file", AsTable),
            [0x93, (byte)'N', (byte)'U', (byte)'M', ..] =>
                ("a NumPy array", "Save it with numpy.savetxt or scipy.sparse.save_npz."),
            [0xE2, 0x9B, 0xBE, (byte)' ', (byte)'g', (byte)'t', ..] => ("a graph-tool file", AsGraph),
            [(byte)'X', (byte)'\n', 0, 0, ..] or [(byte)'R', (byte)'D', (byte)'X', _, (byte)'\n', ..] =>
                ("R's saved data", AsTable),
            _ when head.StartsWith("FEA1"u8) => ("a Feather file of version 1", "Write it as version 2."),
            _ when head.StartsWith("PARE"u8) => ("encrypted Parquet", "Write it without encryption."),
            _ when head.StartsWith("SQLite format"u8) => ("an SQLite database", AsTable),
            _ when head.Length > 12 && head[8..].StartsWith("DUCK"u8) => ("a DuckDB database", AsTable),
            _ when head.StartsWith("MATLAB "u8) => ("a MATLAB file", "Save the matrix as Matrix Market."),
            _ when head.StartsWith("<stata_dta>"u8) => ("a Stata file", AsTable),
            _ when IsTar(head) => ("a tar archive", "Unpack it, and name the graph's file."),
            _ => default,
        };
        if (found.What is not null)
        {
            throw Refusal(file, found.What, found.Mend);
        }
    }

    /// <param name="file">The file.</param>
    /// <param name="line">Its first line that is neither blank nor a comment, trimmed.</param>
    /// <param name="rest">The text from that line on.</param>
    public static void RefuseByFirstLine(InputFile file, ReadOnlySpan<byte> line, ReadOnlySpan<byte> rest)
    {
        string start = Encoding.Latin1.GetString(line[..Math.Min(line.Length, 200)]).ToLowerInvariant();
        bool Starts(string word) => start.StartsWith(word, StringComparison.Ordinal);

        string? what = start switch
        {
            _ when char.IsAsciiDigit(start[0]) && file.Extension != ".tgf" => null,
            _ when (Starts("digraph") || Starts("graph") || Starts("strict ") || Starts("/*")) && OpensBlock(rest) =>
                "Graphviz DOT",
            _ when Starts("leda.graph") => "LEDA",
            _ when Starts("nodedef>") => "GDF",
            _ when Starts("(tlp ") => "Tulip",
            _ when Starts("*node data") || Starts("*tie data") => "VNA",
            _ when start == "dl" || Starts("dl n=") || Starts("dl n =") || Starts("dl nr") || Starts("dl, n") => "UCINET DL",
            _ when Starts("@prefix ") || Starts("@base ") => "Turtle",
            _ when Starts("\\begin{") => "LaTeX",
            _ when Starts(">>graph6<<") || Starts(">>sparse6<<") || file.Extension is ".g6" or ".s6" => "graph6 or sparse6",
            _ when Starts("|") && rest[line.Length..].TrimStart(" \r\n|:"u8).StartsWith("--"u8) => "Markdown",
            _ => file.Extension switch { ".lgl" => "LGL", ".tgf" => "TGF", ".mesh" => "METIS mesh", _ => null },
        };
        if (what is not null)
        {
            throw Refusal(file, $"in the {what} format", AsGraph);
        }
    }

    /// <summary>In these, a line means an edge only together with one further up.</summary>
    public static void RefuseByRows(TableSample sample, ReadOptions options)
    {
        if (sample is not { Rows: [var first, ..] rows })
        {
            return;
        }

        // "ann 2", and then a neighbour with its attributes on each of two lines.
        if (first.Width == 2 && first.IsInteger(1)
            && rows.Exists(row => row[1] == "{}" || row[1].StartsWith("{'", StringComparison.Ordinal)))
        {
            throw Refusal(sample.File, "a multiline adjacency list of NetworkX", AsGraph);
        }

        // "# ann", and then a neighbour with its weight on each line.
        if (options.Format is null && sample.Comments is [var head, .., var last] && head.Start < first.Start
            && last.Start > first.Start && sample.Comments.TrueForAll(comment => comment.Width == 1)
            && rows.TrueForAll(row => row.Width == 1 || (row.Width == 2 && row.IsNumber(1)))
            && sample.Comments.Exists(comment => rows.Exists(row => row[0] == comment[0] && row.Start < comment.Start)))
        {
            throw Refusal(sample.File, "in the LGL format", AsGraph + " If it is one already, pass --format edges.");
        }
    }

    /// <summary>Whether a brace ends the line, or starts the next, after nothing but a graph's name.</summary>
    private static bool OpensBlock(ReadOnlySpan<byte> text)
    {
        text = text.StartsWith("/*"u8) && text.IndexOf("*/"u8) is > 0 and var end ? text[(end + 2)..].TrimStart(" \r\n"u8) : text;
        return text.IndexOf((byte)'{') is > 0 and < 200 and var brace && text[..brace].Count((byte)'\n') <= 1
            && text[brace..] is not [_, (byte)'}' or (byte)'\'', ..];
    }

    private static InputException Refusal(InputFile file, string what, string mend) =>
        file.Error($"it is {what}, which is not read. {mend}");
}
