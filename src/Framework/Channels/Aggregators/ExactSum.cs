using BspGraph.Channels;
using BspGraph.Engine;
using BspGraph.Exchange;

namespace BspGraph;

/// <summary>Adds up doubles without any rounding until the end, so that their order cannot matter.</summary>
public sealed class ExactSum : Aggregator
{
    private readonly LongAccumulator _total = new();
    private LongAccumulator[] _partials = [];

    /// <summary>The sum of the last round.</summary>
    public double Value { get; private set; }

    /// <summary>Adds to this round's sum.</summary>
    public void Add(VertexRef vertex, double amount) => _partials[vertex.Lane.Thread].Add(amount);

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        _partials = Array.ConvertAll(stage.Lanes, _ => new LongAccumulator());
    }

    internal override void Hear(BatchReader announcement) => _total.AddFrom(announcement);

    internal override void Settle(bool endsRound) => Value = endsRound ? _total.TakeSum() : Value;

    internal override void WriteValue(Batch journal) => journal.Write(Value);

    internal override void ReadValue(BatchReader journal) => Value = journal.Read<double>();

    internal override void Announce(Batch announcement)
    {
        foreach (LongAccumulator partial in _partials.AsSpan(1))
        {
            partial.MoveTo(_partials[0]);
        }

        _partials[0].MoveTo(announcement);
    }
}
