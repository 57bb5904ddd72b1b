using BspGraph.Formats.EdgeLists;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Columnar;

/// <summary>
/// Parquet and Arrow edge tables. Workers and threads take whole files if there are enough, and otherwise row groups in turn.
/// </summary>
internal sealed class ColumnarEdgeReader
{
    /// <summary>A batch's integers stay off the large object heap.</summary>
    public const int BatchRows = 8192;

    private const int MostSampledParts = 8;
    private const int Source = 0, Target = 1, Weight = 2, Vertex = 3;

    private readonly Reading _reading;
    private readonly string _format;
    private readonly string[] _names;

    /// <summary>The first part's columns for the four roles, or -1.</summary>
    private readonly int[] _columns;

    private ColumnarEdgeReader(Reading reading, string format)
    {
        using var first = OpenFirstFilled(reading, format);
        (_reading, _format, _names) = (reading, format, first.Names);
        try
        {
            var top = ColumnarSample.Take(first, reading.Options);
            var columns = EdgeColumns.Choose(top, reading.Options);
            bool misnamed = columns.Weight >= 0 && reading.Options.WeightColumn is null && !top.IsNumeric(columns.Weight)
                && top.Rows.Count > 0 && _names[columns.Weight].Equals("value", StringComparison.OrdinalIgnoreCase);
            columns = misnamed ? columns with { Weight = -1 } : columns;
            _columns = [columns.Source, columns.Target, reading.KeepsWeights ? columns.Weight : -1, columns.Vertex];
            reading.SetDirection(first.Directed);
            reading.Detail("header", Wording.List(_names));
            new ColumnNotes(reading, top, columns).Report(followsType: false);
        }
        catch (BadLineException bad)
        {
            throw reading.File.Error(bad.Message);
        }
    }

    public static void Read(Reading reading, string format)
    {
        var reader = new ColumnarEdgeReader(reading, format);
        var (intakes, rows) = (new EdgeIntake[reading.Load.Threads], new long[reading.Load.Threads]);
        reading.Load.OnEachThread((thread, sink) =>
        {
            intakes[thread] = new EdgeIntake(sink, new MissingMarkers(reading.Options.Missing), reading.Options.Bipartite);
            rows[thread] = reader.ReadShare(thread, sink, intakes[thread]);
        });
        EdgeIntake.Report(reading, intakes, rows.Sum());
    }

    /// <summary>Spark writes a first part without rows to carry the schema, and that is no sample.</summary>
    private static ColumnarTable OpenFirstFilled(Reading reading, string format)
    {
        for (int part = 0; ; part++)
        {
            var table = new ColumnarTable(reading.Parts[part], format, TableSample.MaxRows);
            if (!table.IsEmpty || part + 1 == Math.Min(reading.Parts.Count, MostSampledParts))
            {
                return table;
            }

            table.Dispose();
        }
    }

    private long ReadShare(int thread, EdgeSink sink, EdgeIntake intake)
    {
        var (parts, worker, workers, threads) = (_reading.Parts, _reading.Worker, _reading.Workers, _reading.Load.Threads);
        bool byFile = parts.Count >= workers;
        long rows = 0;
        for (int part = byFile ? worker : 0; part < parts.Count; part += byFile ? workers : 1)
        {
            using var table = new ColumnarTable(parts[part], _format, BatchRows);
            int[] columns = ColumnsOf(table);
            for (int group = 0; group < table.Groups; group++)
            {
                int turn = byFile ? (part / workers) + group : (part + group) / workers;
                if ((byFile || (part + group) % workers == worker) && turn % threads == thread)
                {
                    table.Read(group, columns, BatchRows, batch =>
                    {
                        rows += Add(table, batch, sink, intake);
                        return true;
                    });
                }
            }
        }

        return rows;
    }

    /// <summary>
    /// Parts may differ in the columns that are not read, and in the order of all. A weight must not go unseen.
    /// </summary>
    private int[] ColumnsOf(ColumnarTable table)
    {
        if (table.Names.AsSpan().SequenceEqual(_names))
        {
            return _columns;
        }

        int[] own = Array.ConvertAll(_columns, column => column < 0 ? -1 : Array.IndexOf(table.Names, _names[column]));
        bool newWeight = _reading.KeepsWeights && ColumnNames.FindWeight(_names) < 0 && ColumnNames.FindWeight(table.Names) >= 0;
        return own.Count(column => column < 0) == _columns.Count(column => column < 0) && !newWeight
            ? own
            : throw table.File.Error($"its columns differ from the first part's, {Wording.List(_names)}. Make them the same.");
    }

    /// <returns>The rows that were not those of vertices.</returns>
    private int Add(ColumnarTable table, Batch batch, EdgeSink sink, EdgeIntake intake)
    {
        var (sources, targets, weights) = (batch.Columns[Source], batch.Columns[Target], batch.Columns[Weight]);
        bool weighted = _columns[Weight] >= 0;
        int row = 0, vertices = 0;
        try
        {
            if (sources.Integers is { } from && targets.Integers is { } to && EdgeIntake.IsPlain(_reading.Options))
            {
                for (; row < batch.Count; row++)
                {
                    sink.AddEdge(from[row], to[row], weighted ? Reading.Usable(weights.WeightAt(row), sink) : 1);
                }
            }

            for (; row < batch.Count; row++)
            {
                _reading.Load.Cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<byte> source = sources.TextAt(row), target = targets.TextAt(row);
                if (source.IsEmpty && target.IsEmpty && batch.Columns[Vertex].TextAt(row) is { IsEmpty: false } vertex)
                {
                    sink.AddVertex(table.File.DecodeId(vertex));
                    vertices++;
                    continue;
                }

                source = intake.Screen(source).IsEmpty ? default : table.File.DecodeId(source);
                target = intake.Screen(target).IsEmpty ? default : table.File.DecodeId(target);
                bool weighs = weighted && !source.IsEmpty && !target.IsEmpty;
                intake.Add(source, target, weighs ? Reading.Usable(weights.WeightAt(row), sink) : 1);
            }
        }
        catch (BadLineException bad)
        {
            throw table.Error(batch.FirstRow + row, bad.Message);
        }

        return batch.Count - vertices;
    }
}
