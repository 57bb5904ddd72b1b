using System.Runtime.InteropServices;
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
internal sealed class ResultRows(VertexNames? names, Peers peers, ThreadTeam team) : IDisposable
{
    private readonly List<Stored> _columns = [];

    // Set for an overlapping result, where a vertex has any number of rows.
    private NativeArray<long>? _rowIds;
    private string[]? _rowNames;
    private Slots? _slots;

    public int ColumnCount => _columns.Count;

    /// <summary>The number of communities in the first column, if it holds any.</summary>
    public long? Communities { get; private set; }

    private int RowCount => _rowIds == null ? _slots!.OwnCount : (int)_rowIds.Length;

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

        using var ids = new NativeList<long>();
        using var cells = new NativeList<long>();
        for (int slot = 0; slot < slots.OwnCount; slot++)
        {
            cells.AddRange(memberships.At(slot));
            ids.Append(memberships.At(slot).Length).Fill(slots.IdOf(slot));
        }

        Add(name, ColumnKind.Community, new NativeArray<long>(cells.Span));
        _rowIds = new NativeArray<long>(ids.Span);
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
                long count = CommunityNumbers.Assign(column.Cells, IdOf, peers, team);
                Communities = column == _columns[0] ? count : Communities;
            }
        }

        for (int start = 0, end = 0; _rowIds is { } ids && start < ids.Length; start = end)
        {
            while (end < ids.Length && ids[end] == ids[start])
            {
                end++;
            }

            _columns[0].Cells.Slice(start, end - start).Sort();
        }

        if (names != null)
        {
            _rowNames = names.NamesOf(IdsOf(0, RowCount), peers);
        }

        foreach (Stored column in _columns)
        {
            column.Texts = column.Kind == ColumnKind.Vertex ? names?.NamesOf(column.Cells.Span, peers) : null;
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
            columns.Insert(0, new Column("vertex", _rowNames == null ? ids : _rowNames[first..(first + count)]));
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

    public void Restore(Batch state)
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
        _columns.ForEach(column => column.Cells.Dispose());
        _rowIds?.Dispose();
    }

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

        public string[]? Texts { get; set; }

        public Array Slice(int start, int count) =>
            Texts != null ? Texts[start..(start + count)]
            : kind == ColumnKind.Real ? MemoryMarshal.Cast<long, double>(cells.Slice(start, count)).ToArray()
            : cells.Slice(start, count).ToArray();
    }
}
