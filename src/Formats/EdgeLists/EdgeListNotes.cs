using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>Tells the user how a text table was understood, and what was guessed.</summary>
internal static class EdgeListNotes
{
    public static void Report(Reading reading, TableSample sample, EdgeLayout layout)
    {
        reading.Detail("separator", sample.SeparatorName);
        reading.Detail("header", layout.Names is null ? "none" : Wording.List(layout.Names));
        new ColumnNotes(reading, layout.Table, layout.Columns).Report(followsType: layout.DirectionColumn >= 0);
        if (layout.Table.FolderNames is [_, ..] folders && !Array.TrueForAll(folders, ColumnNames.IsCalendarWord))
        {
            reading.Note($"The columns in the folders' names ({Wording.List(folders)}) were not read, as the parts are text.");
        }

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

        if (layout is { Names: null, Konect: null, Banner: null, HasAttributes: false, Data.Count: > 0 }
            && reading.Options.Header is null)
        {
            NoteDoubtfulEdge(reading, sample, layout);
        }

        if (reading.Options.Columns is null && !layout.HasAttributes)
        {
            NoteOddIds(reading, layout);
            NoteDoubts(reading, sample, layout);
        }
    }

    private static void NoteOddIds(Reading reading, EdgeLayout layout)
    {
        var (source, target, _) = layout.Columns.Ends;
        if (layout is { IntegerIds: false, Data: [var first, ..] } && first.IsNumber(source) && first.IsNumber(target)
            && !(first.IsInteger(source) && first.IsInteger(target)))
        {
            reading.Note($"Ids such as {Wording.Quote(first[first.IsInteger(source) ? target : source])} are not plain integers, "
                + "so all are read as text. If that column holds no ids, pass --columns.");
        }
    }

    private static void NoteDoubtfulEdge(Reading reading, TableSample sample, EdgeLayout layout)
    {
        var (source, target, _) = layout.Columns.Ends;
        var first = layout.Data[0];
        if (sample.Comments.Count == 0 && FirstRowDoubts.IsPandasHeader(layout.Data, layout.Separator))
        {
            reading.Warn("The first row was read as an edge from 0 to 1, but pandas writes such a header too. "
                + "If it is one, pass --header yes, and otherwise --header no.");
        }
        else if (!first.IsNumber(source) && !first.IsNumber(target) && layout.Columns.Weight < 0
            && (layout.Data.Count > 1 ? !EdgeHeader.Recurs(sample, layout.Header.FirstRow) : FirstRowDoubts.HasColumnName(first)))
        {
            reading.Note(
                $"The first row was read as an edge from {Wording.Quote(first[source])} to {Wording.Quote(first[target])}. "
                    + "If it is a header, pass --header yes.",
                isWarning: FirstRowDoubts.AreOddNames(layout.Data, source, target));
        }
    }

    private static void NoteDoubts(Reading reading, TableSample sample, EdgeLayout layout)
    {
        if (layout is { Header.IsRow: true, Names: { } names } && !ColumnNames.HasEnds(names)
            && ColumnNames.FindNumberedEnds(names, out _, out _) is null && reading.Options.Header is null)
        {
            reading.Note($"The first row was read as a header, with edges from {reading.Load.Details["columns"]}. "
                + "Otherwise pass --header no or --columns.");
        }

        int used = layout.Columns.Weight >= 0 ? 3 : 2;
        if (layout.Names is null && layout.Konect is null && layout.Width > used && reading.Options.WeightColumn is null)
        {
            reading.Note($"Rows have {layout.Width} fields, of which {used} were read. For others, pass --columns.");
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
}
