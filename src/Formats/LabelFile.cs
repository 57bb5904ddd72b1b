using System.Text;
using BspGraph.Formats.Columnar;
using BspGraph.Formats.Documents;
using BspGraph.Formats.Files;
using BspGraph.Formats.Labels;
using BspGraph.Formats.Sparse;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats;

/// <summary>
/// Reads ground truth, starting labels and saved results. A vertex in several communities is listed once for each.
/// </summary>
internal static class LabelFile
{
    /// <param name="path">A file or a folder of parts.</param>
    /// <param name="options">What the user has settled.</param>
    /// <param name="name">What messages call the file, if <paramref name="path"/> is a copy.</param>
    public static VertexLabels Read(string path, LabelOptions? options = null, string? name = null) =>
        LabelList.Number([ReadText(path, options ?? new LabelOptions(), name)])[0];

    /// <summary>As <see cref="Read"/>, but leaves the labels to be numbered together with those of other files.</summary>
    public static LabelList ReadText(string path, LabelOptions options, string? name = null)
    {
        var labels = new LabelList(new MissingMarkers(options.Missing));
        foreach (string part in PartFiles.Paths(path, name ?? path))
        {
            var file = PartFiles.Open(path, name ?? path, part, options.Opening);
            try
            {
                ReadFile(file, options, labels);
            }
            catch (BadLineException bad)
            {
                throw file.Error(bad.Message);
            }

            if (file.GuessedCodePage)
            {
                options.Note?.Invoke(file.CodePageNote(file.Name));
            }
        }

        foreach (string marker in labels.LikelyMissing())
        {
            options.Warn?.Invoke($"In {name ?? path}, '{marker}' was read as a label, so all vertices that have it are one "
                + $"group. If it means no label, pass {options.Flag("missing")}={MissingMarkers.AsTyped(marker)}.");
        }

        return labels;
    }

    /// <summary>The columns of the vertices and of the labels in a table.</summary>
    /// <exception cref="BadLineException">They are in doubt, or the option names no column.</exception>
    public static (int Vertex, int Label) ChooseColumns(string[]? names, int width, LabelOptions options)
    {
        string flag = options.Flag("column");
        if (options.Column?.Split(',') is [var one, var other] && ColumnNames.FindNamed(names ?? [], options.Column) < 0)
        {
            return (ColumnNames.Choose(names, width, one, flag), ColumnNames.Choose(names, width, other, flag));
        }

        int label = options.Column is not null
            ? ColumnNames.Choose(names, width, options.Column, flag)
            : ColumnNames.FindLabel(names ?? []);
        int first = width > 2 && names is ["", ..] ? 1 : 0;
        string[] others = [.. (names ?? []).Select((text, column) => column == label ? "" : text)];
        int vertex = ColumnNames.FindVertex(others) is >= 0 and var named ? named : label == first ? first + 1 : first;
        label = label < 0 && width - first == 2 ? (2 * first) + 1 - vertex : label;
        return label >= 0 && vertex < width ? (vertex, label) : throw new BadLineException(
            $"it is not clear which column holds the labels. Pass {flag} with "
            + (names is null ? $"a number from 2 to {width}." : $"one of: {Wording.List(names)}."));
    }

    private static void ReadFile(InputFile file, LabelOptions options, LabelList labels)
    {
        switch (options.Layout is null ? FormatDetection.ByMarks(file) : null)
        {
            case null:
                ReadLines(file, options, labels);
                break;
            case ("parquet" or "arrow") and var format:
                ColumnarLabels.Read(file, format, options, labels);
                break;
            case "graphson" when file.Extension is ".jsonl" or ".ndjson" || file.Head.AsSpan().StartsWith("{\"vertex\""u8):
                ReadJsonLines(file, options, labels);
                break;
            case "pajek" when file.Extension == ".clu":
                new LabelTable(file, options with { Layout = "from-1", Header = true }, labels).Read();
                break;
            case "pajek" when options.Column == "label":
                PajekReader.ReadLabels(file, (vertex, label) => labels.Add(file, vertex, label));
                break;
            case "pajek":
                throw file.Error($"a Pajek network has one vertex attribute. Pass {options.Flag("column")} label to use it.");
            case ("gml" or "graphml" or "gexf" or "graphson") and var format:
                ReadAttribute(file, format, options, labels);
                break;
            case var format:
                throw file.Error(
                    $"it is a graph in the {format} format, which has no labels. Name a file of vertices and their labels.");
        }
    }

    private static void ReadLines(InputFile file, LabelOptions options, LabelList labels)
    {
        if (BracketLists.Find(file, options) is { } lists)
        {
            lists.Read(labels);
        }
        else
        {
            new LabelTable(file, options, labels).Read();
        }
    }

    private static void ReadAttribute(InputFile file, string format, LabelOptions options, LabelList labels)
    {
        var document = new GraphDocument(weightName: null, options.Column ?? "community", options.Cancellation);
        document.Parse(file, format);
        if (options.Column is null && document.VertexAttributes.Contains("community_all"))
        {
            // Our own overlapping result, whose plain attribute has only each vertex's first community.
            ReadAttribute(file, format, options with { Column = "community_all" }, labels);
            return;
        }

        int before = labels.Count;
        foreach (var (vertex, label) in document.Labels)
        {
            foreach (string one in options.Column == "community_all" ? label.Split(',') : [label])
            {
                labels.Add(file, vertex, Encoding.UTF8.GetBytes(one));
            }
        }

        if (labels.Count == before)
        {
            throw file.Error($"no vertex has the attribute {Wording.Quote(options.Column ?? "community")}. "
                + (document.VertexAttributes.Count > 0
                    ? $"Pass {options.Flag("column")} with one of: {Wording.List(document.VertexAttributes)}."
                    : "Name a file of vertices and their labels."));
        }
    }

    private static void ReadJsonLines(InputFile file, LabelOptions options, LabelList labels)
    {
        string[]? names = null;
        (int Vertex, int Label) columns = default;
        JsonValues.Read(file, (row, _) =>
        {
            if (names is null)
            {
                names = [.. row.Members().Select(member => member.Name)];
                columns = ChooseColumns(names, names.Length, options);
            }

            byte[] Field(int column) => Encoding.UTF8.GetBytes(row.Member(names[column]).Text() ?? "");
            labels.Add(file, Field(columns.Vertex), Field(columns.Label));
        });
    }
}
