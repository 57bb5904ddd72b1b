using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph;

/// <summary>Adds up whole numbers.</summary>
public sealed class Counter : Aggregator
{
    private PaddedCounter[] _partials = null!;
    private long _total;

    /// <summary>The sum of the last round.</summary>
    public long Value { get; private set; }

    /// <summary>Adds to this round's sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(VertexRef vertex, long amount = 1) => _partials[vertex.Lane.Thread].Value += amount;

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        _partials = new PaddedCounter[stage.Lanes.Length];
    }

    internal override void Hear(BatchReader announcement) => _total += announcement.ReadPacked();

    internal override void Settle(bool endsRound) => Value = endsRound ? _total : Value;

    internal override void WriteValue(Batch journal) => journal.WritePacked(Value);

    internal override void ReadValue(BatchReader journal) => Value = journal.ReadPacked();

    internal override void Announce(Batch announcement)
    {
        long mine = _total = 0;
        foreach (ref PaddedCounter partial in _partials.AsSpan())
        {
            (mine, partial.Value) = (mine + partial.Value, 0);
        }

        announcement.WritePacked(mine);
    }
}
