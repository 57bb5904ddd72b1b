using System.Runtime.InteropServices;
using System.Text;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Results;

internal enum ColumnKind : byte
{
    Whole,
    Real,
    Vertex,
    Community,
}

/// <summary>One rank's rows of a result. Every cell is 64 bits until the rows are read as tables.</summary>
internal sealed class ResultRows(VertexNames? names, Peers peers) : IDisposable
{
    private readonly List<Stored> _columns = [];

    // Set for an overlapping result, where a vertex has any number of rows.
    private NativeArray<long>? _rowIds;
    private ListTable<byte>? _rowNames;
    private Slots? _slots;

    public int ColumnCount => _columns.Count;

    /// <summary>The number of communities in the first column, if it holds any.</summary>
    public long? Communities { get; private set; }

    private int RowCount => _rowIds == null ? _slots!.OwnCount : checked((int)_rowIds.Length);

    /// <summary>Takes over one cell for each own vertex of the user's graph.</summary>
    public void Add(string name, ColumnKind kind, NativeArray<long> cells)
    {
        if (_rowIds != null || name == "vertex" || _columns.Exists(column => column.Name == name))
        {
            throw new InvalidOperationException(
                $"The column '{name}' cannot be added: its name is taken, or the result has overlapping communities.");
        }

        _columns.Add(new Stored(name, kind, cells));
    }

    public void AddCover(string name, Slots slots, VertexLists<long> memberships)
    {
        if (_columns.Count > 0)
        {
            throw new InvalidOperationException("Overlapping communities must be the only column.");
        }

        using NativeArray<long> starts =
            peers.Team.Fill(slots.OwnCount + 1L, next => next == 0 ? 0L : memberships.At((int)next - 1).Length);
        long rows = peers.Team.Accumulate(starts);
        (var ids, var cells) = (new NativeArray<long>(rows), new NativeArray<long>(rows));
        peers.Team.ForRows(starts, (_, start, end) =>
        {
            for (int slot = start; slot < end; slot++)
            {
                memberships.At(slot).CopyTo(cells.Slice(starts[slot], memberships.At(slot).Length));
                ids.Slice(starts[slot], memberships.At(slot).Length).Fill(slots.IdOf(slot));
            }
        });
        Add(name, ColumnKind.Community, cells);
        _rowIds = ids;
    }

    /// <summary>
    /// Puts the first <paramref name="early"/> columns last, numbers the communities and fetches names. All ranks call this
    /// together.
    /// </summary>
    public void Finish(Slots slots, int early)
    {
        _columns.AddRange(_columns[..early]);
        _columns.RemoveRange(0, early);
        _slots = slots;
        foreach (Stored column in _columns)
        {
            if (column.Kind == ColumnKind.Community)
            {
                long count = new CommunityNumbers(peers).Assign(column.Cells, IdOf);
                Communities = column == _columns[0] ? count : Communities;
            }
        }

        if (_rowIds != null)
        {
            SortCommunitiesOfEachVertex(_rowIds, _columns[0].Cells);
        }

        if (names != null)
        {
            using NativeArray<long> ids = peers.Team.Fill(RowCount, row => IdOf((int)row));
            _rowNames = names.Fetch(ids, peers);
        }

        foreach (Stored column in _columns)
        {
            column.Texts = column.Kind == ColumnKind.Vertex ? names?.Fetch(column.Cells, peers) : null;
        }
    }

    public IEnumerable<Table> Read(int rowsPerTable = Tables.RowsPerTable)
    {
        int rows = RowCount;
        for (long start = 0; start == 0 || start < rows; start += rowsPerTable)
        {
            (int first, int count) = ((int)start, (int)Math.Min(rowsPerTable, rows - start));
            long[] ids = IdsOf(first, count);
            List<Column> columns = _columns.ConvertAll(column => new Column(column.Name, column.Slice(first, count)));
            columns.Insert(0, new Column("vertex", _rowNames == null ? ids : Decode(_rowNames, first, count)));
            yield return new Table(columns) { Ranks = names == null ? null : ids };
        }
    }

    public void Save(Batch state)
    {
        state.Write(_columns.Count);
        foreach (Stored column in _columns)
        {
            state.WriteSpan(column.Name.AsSpan());
            state.Write(column.Kind);
            state.WriteSpan<long>(column.Cells.Span);
        }

        state.Write(_rowIds != null);
        state.WriteSpan<long>(_rowIds == null ? [] : _rowIds.Span);
    }

    public void Restore(BatchReader state)
    {
        for (int left = state.Read<int>(); left > 0; left--)
        {
            Add(state.ReadSpan<char>().ToString(), state.Read<ColumnKind>(), new NativeArray<long>(state.ReadSpan<long>()));
        }

        bool overlaps = state.Read<bool>();
        ReadOnlySpan<long> ids = state.ReadSpan<long>();
        _rowIds = overlaps ? new NativeArray<long>(ids) : null;
    }

    public void Dispose()
    {
        foreach (Stored column in _columns)
        {
            column.Cells.Dispose();
            column.Texts?.Dispose();
        }

        _rowNames?.Dispose();
        _rowIds?.Dispose();
    }

    private static string[] Decode(ListTable<byte> texts, int first, int count)
    {
        string[] decoded = new string[count];
        for (int row = 0; row < count; row++)
        {
            decoded[row] = Encoding.UTF8.GetString(texts[first + row]);
        }

        return decoded;
    }

    private void SortCommunitiesOfEachVertex(NativeArray<long> ids, NativeArray<long> cells) =>
        peers.Team.ForStretches(ids.Length, (_, first, stop) =>
        {
            // A vertex goes with the stretch in which its rows start.
            for (long start = first, end = first; start < stop; start = end)
            {
                while (end < ids.Length && ids[end] == ids[start])
                {
                    end++;
                }

                cells.Slice(start, start > 0 && ids[start - 1] == ids[start] ? 0 : (int)(end - start)).Sort();
            }
        });

    private long IdOf(int row) => _rowIds == null ? _slots!.IdOf(row) : _rowIds[row];

    private long[] IdsOf(int first, int count)
    {
        long[] ids = new long[count];
        for (int row = 0; row < count; row++)
        {
            ids[row] = IdOf(first + row);
        }

        return ids;
    }

    private sealed class Stored(string name, ColumnKind kind, NativeArray<long> cells)
    {
        public string Name => name;

        public ColumnKind Kind => kind;

        public NativeArray<long> Cells => cells;

        public ListTable<byte>? Texts { get; set; }

        public Array Slice(int start, int count) =>
            Texts != null ? Decode(Texts, start, count)
            : kind == ColumnKind.Real ? MemoryMarshal.Cast<long, double>(cells.Slice(start, count)).ToArray()
            : cells.Slice(start, count).ToArray();
    }
}
