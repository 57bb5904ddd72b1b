using System.Runtime.InteropServices;
using BspGraph.Engine;
using BspGraph.Exchange;

namespace BspGraph;

/// <summary>
/// Collects items from the vertices, sorted, onto every worker. With a limit it keeps the least ones, which for items that begin
/// with a random number is a sample.
/// </summary>
public sealed class Collector<T> : Aggregator
    where T : unmanaged, IComparable<T>
{
    private readonly List<T> _arrived = [];
    private List<T>[] _partials = [];
    private T[] _value = [];

    /// <summary>How many items a round keeps. Only the master step may change it.</summary>
    public int Limit { get; set; } = int.MaxValue;

    /// <summary>The items of the last round, ascending.</summary>
    public ReadOnlySpan<T> Value => _value;

    /// <summary>Adds an item to this round.</summary>
    public void Add(VertexRef vertex, T item)
    {
        List<T> partial = _partials[vertex.Lane.Thread];
        partial.Add(item);
        if (partial.Count > (2L * Limit) + 1024)
        {
            KeepLeast(partial);
        }
    }

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        _partials = Array.ConvertAll(stage.Lanes, _ => new List<T>());
    }

    internal override void Hear(BatchReader announcement) => _arrived.AddRange(announcement.ReadSpan<T>());

    internal override void Settle(bool endsRound)
    {
        if (endsRound)
        {
            KeepLeast(_arrived);
            _value = [.. _arrived];
            _arrived.Clear();
        }
    }

    internal override void WriteValue(Batch journal) => journal.WriteSpan(Value);

    internal override void ReadValue(BatchReader journal) => _value = journal.ReadSpan<T>().ToArray();

    internal override void Announce(Batch announcement)
    {
        List<T> mine = _partials[0];
        foreach (List<T> partial in _partials.AsSpan(1))
        {
            mine.AddRange(partial);
            partial.Clear();
        }

        if (mine.Count > Limit)
        {
            KeepLeast(mine);
        }

        announcement.WriteSpan<T>(CollectionsMarshal.AsSpan(mine));
        mine.Clear();
    }

    private void KeepLeast(List<T> items)
    {
        items.Sort();
        CollectionsMarshal.SetCount(items, Math.Min(items.Count, Limit));
    }
}
