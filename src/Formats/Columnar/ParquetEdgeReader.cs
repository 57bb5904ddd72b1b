using BspGraph.Formats.EdgeLists;
using BspGraph.Formats.Files;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Columnar;

/// <summary>
/// Parquet edge tables. Workers and threads take whole files if there are enough, and otherwise row groups in turn.
/// </summary>
internal static class ParquetEdgeReader
{
    public static void Read(Reading reading)
    {
        string[] names;
        EdgeColumns columns;
        using (var first = new ParquetTable(reading.File))
        {
            names = first.Names;
            columns = Choose(reading, first);
            reading.SetDirection(first.Directed);
            reading.Detail("header", Wording.List(names));
            columns.Describe(reading, names, first.IsNumeric);
        }

        var (workers, threads) = (reading.Workers, reading.Load.Threads);
        bool byFile = reading.Parts.Count >= workers;
        reading.Load.OnEachThread((thread, sink) =>
        {
            for (int part = byFile ? reading.Worker : 0; part < reading.Parts.Count; part += byFile ? workers : 1)
            {
                var file = reading.Parts[part];
                using var table = new ParquetTable(file);
                if (!table.Names.AsSpan().SequenceEqual(names))
                {
                    throw file.Error($"its columns differ from the first part's, {Wording.List(names)}. Make them the same.");
                }

                for (int group = 0; group < table.Groups; group++)
                {
                    int turn = byFile ? (part / workers) + group : (part + group) / workers;
                    if ((byFile || (part + group) % workers == reading.Worker) && turn % threads == thread)
                    {
                        ReadGroup(file, table, group, reading.KeepsWeights ? columns : columns with { Weight = -1 }, sink);
                    }
                }
            }
        });
    }

    private static EdgeColumns Choose(Reading reading, ParquetTable table)
    {
        try
        {
            var columns = EdgeColumns.Choose(table.Names, table.Names.Length, reading.Options);
            bool misnamed = columns.Weight >= 0 && reading.Options.WeightColumn is null && !table.IsNumeric(columns.Weight)
                && table.Names[columns.Weight].Equals("value", StringComparison.OrdinalIgnoreCase);
            return misnamed ? columns with { Weight = -1 } : columns;
        }
        catch (BadLineException bad)
        {
            throw reading.File.Error(bad.Message);
        }
    }

    private static void ReadGroup(InputFile file, ParquetTable table, int group, EdgeColumns columns, EdgeSink sink)
    {
        var (sources, targets) = (table.Read(group, columns.Source), table.Read(group, columns.Target));
        var weights = columns.Weight < 0 ? null : table.Read(group, columns.Weight);
        int row = 0;
        try
        {
            for (; row < sources.Count; row++)
            {
                double weight = weights is null ? 1 : Reading.Usable(weights.WeightAt(row), sink);
                if (sources.IntegerAt(row) is { } source && targets.IntegerAt(row) is { } target)
                {
                    sink.AddEdge(source, target, weight);
                }
                else
                {
                    sink.AddEdge(file.DecodeId(sources.TextAt(row)), file.DecodeId(targets.TextAt(row)), weight);
                }
            }
        }
        catch (BadLineException bad)
        {
            throw table.Error(group, row, bad.Message);
        }
    }
}
