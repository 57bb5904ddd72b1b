namespace BspGraph.Results;

/// <summary>Joins the ranks' rows into one sequence in id order, holding one table per rank at a time.</summary>
internal static class Tables
{
    /// <summary>Small enough that a table of short rows stays off the large object heap.</summary>
    public const int RowsPerTable = 8192;

    public static IEnumerable<Table> Merge(IReadOnlyList<IEnumerable<Table>> ranks) =>
        ranks.Count == 1 ? ranks[0] : MergeMany(ranks);

    private static IEnumerable<Table> MergeMany(IReadOnlyList<IEnumerable<Table>> ranks)
    {
        Reader[] readers = [.. ranks.Select(rows => new Reader(rows.GetEnumerator()))];
        try
        {
            var queue = new PriorityQueue<Reader, long>();
            foreach (Reader reader in readers.Where(reader => reader.HasRow()))
            {
                queue.Enqueue(reader, reader.Key);
            }

            Table? model = readers.Select(reader => reader.Table).FirstOrDefault(table => table != null);
            for (bool more = model != null; more; more = queue.Count > 0)
            {
                List<(Table Table, int Row)> rows = [];
                while (rows.Count < RowsPerTable && queue.TryDequeue(out Reader? next, out _))
                {
                    rows.Add((next.Table!, next.Row++));
                    if (next.HasRow())
                    {
                        queue.Enqueue(next, next.Key);
                    }
                }

                yield return Collect(model!, rows);
            }
        }
        finally
        {
            Array.ForEach(readers, reader => reader.Source.Dispose());
        }
    }

    private static Table Collect(Table model, List<(Table Table, int Row)> rows)
    {
        T[] Pick<T>(Func<Table, Array> values) => [.. rows.Select(entry => ((T[])values(entry.Table))[entry.Row])];

        return new Table([.. model.Columns.Select((column, index) => new Column(column.Name, column.Values switch
        {
            long[] => Pick<long>(table => table.Columns[index].Values),
            double[] => Pick<double>(table => table.Columns[index].Values),
            _ => Pick<string>(table => table.Columns[index].Values),
        }))])
        {
            Ranks = model.Ranks == null ? null : Pick<long>(table => table.SortKeys),
        };
    }

    private sealed class Reader(IEnumerator<Table> source)
    {
        public IEnumerator<Table> Source => source;

        public Table? Table { get; private set; }

        public int Row { get; set; }

        public long Key => Table!.SortKeys[Row];

        public bool HasRow()
        {
            while (Table == null || Row == Table.RowCount)
            {
                if (!source.MoveNext())
                {
                    return false;
                }

                (Table, Row) = (source.Current, 0);
            }

            return true;
        }
    }
}
