using BspGraph.Formats.Files;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>Edge lists and tables: SNAP, KONECT, LDBC's <c>.e</c>, CSV, Gephi's edge table.</summary>
internal static class EdgeListReader
{
    public static void Read(Reading reading)
    {
        var sample = reading.Sample();
        var layout = new EdgeLayout(sample, reading.Options);
        reading.SetDirection(layout.DirectionColumn >= 0
            ? reading.Options.Directed || layout.Data.Exists(row => layout.DirectionOf(row) == true)
            : layout.Konect?.Directed);
        Describe(reading, sample, layout);

        var parts = new List<TextPart>();
        byte[] preamble = reading.Parts.Count > 1 ? ReadPreamble(reading.File, layout.Start) : [];
        foreach (var file in reading.Parts)
        {
            bool hasPreamble = file == reading.File || ReadPreamble(file, layout.Start).AsSpan().SequenceEqual(preamble);
            parts.Add(new TextPart(file, hasPreamble ? layout.Start : 0));
            if (!hasPreamble && layout.Header.IsRow)
            {
                CheckOwnHeader(file, layout, reading.Options);
            }
        }

        var parsers = new ParallelLines(reading, sample.Rule).Read(parts, sink => new EdgeParser(layout, reading, sink));
        if (layout.Konect?.Entries is { } promised && parts.Count == 1)
        {
            reading.ExpectEntries(ParallelLines.Entries(parsers), promised, "edges");
        }

        if (Array.Exists(parsers, parser => parser.SawWeightAttribute))
        {
            reading.SetWeights("edge attribute");
        }

        if (Array.Find(parsers, parser => parser.FirstTextId is not null)?.FirstTextId is { } id)
        {
            reading.Note($"Most ids are integers, but {id} is not, so all are read as text.");
        }
    }

    private static void Describe(Reading reading, TableSample sample, EdgeLayout layout)
    {
        reading.Detail("separator", sample.SeparatorName);
        reading.Detail("header", layout.Names is null ? "none" : Wording.List(layout.Names));
        layout.Columns.Describe(reading, layout.Names, layout.IsNumeric);
        if (layout.DecimalComma == true)
        {
            reading.Detail("decimal", "comma");
        }

        if (layout.Konect is { } konect)
        {
            reading.Detail("format", "konect");
            if (konect.Bipartite)
            {
                reading.Note("The graph is bipartite and both sides count from 1, so the vertices are named left:N and right:N.");
            }
        }

        if (layout.Header.FirstRow > (layout.Header.IsRow ? 1 : 0))
        {
            reading.Note($"{Wording.Quote(string.Join(' ', sample.Rows[0].Fields))} was skipped as a title.");
        }

        if (reading.Options.Columns is null && !layout.HasAttributes)
        {
            CheckIdSpelling(reading, sample, layout);
            NoteDoubts(reading, sample, layout);
        }
    }

    /// <summary>
    /// pandas writes a column of integers as 1.0 once it has had a gap, and as text that is another vertex than 1.
    /// </summary>
    private static void CheckIdSpelling(Reading reading, TableSample sample, EdgeLayout layout)
    {
        var (source, target, _) = layout.Columns;
        bool Pointed(int column) => layout.Data.TrueForAll(row => row[column].EndsWith(".0", StringComparison.Ordinal));
        bool Plain(int column) => layout.Data.TrueForAll(row => row.IsInteger(column));

        if (layout.Data.Count > 1 && ((Pointed(source) && Plain(target)) || (Pointed(target) && Plain(source))))
        {
            throw sample.Error(
                layout.Data[0], "one column writes its ids like 1.0 and the other like 1, which would be two vertices. "
                + $"Write both as integers, or pass --columns {source + 1},{target + 1} if they are meant to differ.");
        }

        if (layout is { IntegerIds: false, Data: [var first, ..] } && first.IsNumber(source) && first.IsNumber(target)
            && !(first.IsInteger(source) && first.IsInteger(target)))
        {
            reading.Note($"Ids such as {Wording.Quote(first[first.IsInteger(source) ? target : source])} are not plain integers, "
                + "so all are read as text. If that column holds no ids, pass --columns.");
        }
    }

    private static void NoteDoubts(Reading reading, TableSample sample, EdgeLayout layout)
    {
        if (layout.Data.Count > 1 && layout.Data[0] is var first && layout.Names is null && reading.Options.Header is null
            && !first.IsNumber(0) && !first.IsNumber(1) && layout.Columns.Weight < 0
            && !EdgeHeader.Recurs(sample, layout.Header.FirstRow))
        {
            reading.Note($"The first row was read as an edge from {Wording.Quote(first[0])} to {Wording.Quote(first[1])}. "
                + "If it is a header, pass --header yes.");
        }

        if (layout is { Header.IsRow: true, Names: { } names }
            && (ColumnNames.FindSource(names) < 0 || ColumnNames.FindTarget(names) < 0)
            && ColumnNames.FindNumberedEnds(names, out _, out _) is null && reading.Options.Header is null)
        {
            reading.Note($"The first row was read as a header, with edges from {reading.Load.Details["columns"]}. "
                + "Otherwise pass --header no or --columns.");
        }

        int used = layout.Columns.Weight >= 0 ? 3 : 2;
        if (layout.Names is null && layout.Konect is null && layout.Width > used && reading.Options.WeightColumn is null)
        {
            reading.Note($"Rows have {layout.Width} fields, and those after the first {used} were not read.");
        }

        if (!layout.IntegerIds && !layout.Header.IsRow && sample.Comments.Find(line => line.Width == layout.Width
            && line != layout.Header.Names
            && (layout.Data.Count == 0 ? sample.Comments.Count > 3 : line.Start > layout.Data[0].Start)) is { } skipped)
        {
            reading.Note(
                $"Lines that start with # or % were skipped as comments, such as the one with {Wording.Quote(skipped[0])}. "
                + "If they are edges, put the ids in quotes.");
        }
    }

    /// <summary>A part may lack the header, but one with other columns would be misread.</summary>
    private static void CheckOwnHeader(InputFile file, EdgeLayout layout, ReadOptions options)
    {
        var sample = new TableSample(file, (char)layout.Separator, options.Multiline);
        if (EdgeHeader.Find(sample, options with { Header = null }) is { IsRow: true, Names: { } own }
            && !own.Fields.AsSpan().SequenceEqual(layout.Names))
        {
            throw sample.Error(
                own, $"its header differs from the first part's, {Wording.List(layout.Names!)}. Make them the same.");
        }
    }

    private static byte[] ReadPreamble(InputFile file, long bytes)
    {
        var preamble = new byte[Math.Min(bytes, Limits.RowBytes)];
        if (bytes > 0)
        {
            using var text = file.OpenText();
            text.ReadAtLeast(preamble, preamble.Length, throwOnEndOfStream: false);
        }

        return preamble;
    }
}
