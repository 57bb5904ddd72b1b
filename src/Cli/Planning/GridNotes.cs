using BspGraph.Exchange;

namespace BspGraph.Cli.Planning;

/// <summary>The bytes in which the workers' announcements cross the <see cref="Grid"/> under the direct scheme.</summary>
internal sealed class GridNotes
{
    // A note's origin and length, both packed.
    private const int HeaderBytes = 3;

    private readonly Grid _grid;
    private readonly int _noteBytes;
    private readonly int[] _notesPassedOn;

    public GridNotes(int workers, int announcementBytes)
    {
        _grid = new Grid(workers);
        _noteBytes = HeaderBytes + ((_grid.Rows + 7) / 8) + announcementBytes;
        int[] all = [.. Enumerable.Range(0, workers)];
        _notesPassedOn = Array.ConvertAll(all, relay => 1 + all.Count(origin => _grid.IsFirstHop(origin, relay)));
    }

    public int Hops => _grid.Rows > 1 ? 2 : 1;

    public int BytesBetween(int from, int to) =>
        _grid.IsFirstHop(from, to) ? _noteBytes : _grid.IsSecondHop(from, to) ? _notesPassedOn[from] * _noteBytes : 0;
}
