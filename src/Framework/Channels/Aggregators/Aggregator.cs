using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;

namespace BspGraph;

/// <summary>
/// A reduction over all vertices. What they add during a round, which is one superstep or one whole sweep, is the value from its
/// end until the end of the next round, for vertices and the master step alike.
/// </summary>
public abstract class Aggregator : ProgramChannel
{
    private protected Aggregator()
    {
    }

    /// <summary>For the journal, which lets a resumed job replay its master step.</summary>
    internal abstract void WriteValue(Batch journal);

    internal abstract void ReadValue(BatchReader journal);
}

/// <summary>
/// Reduces values with your own function. For the same result on any number of threads and workers, it must be exactly
/// associative and commutative, which adding doubles is not: use <see cref="ExactSum"/> for that.
/// </summary>
/// <param name="identity">The value of a round in which nothing was added.</param>
/// <param name="combine">Joins two values.</param>
public sealed class Aggregator<T>(T identity, Func<T, T, T> combine) : Aggregator
    where T : unmanaged
{
    private readonly T _identity = identity;
    private T[] _partials = [];
    private T _total;

    /// <summary>The result of the last round.</summary>
    public T Value { get; private set; } = identity;

    // Keeps the threads' partial results a cache line apart.
    private static int Stride => (128 / Unsafe.SizeOf<T>()) + 1;

    /// <summary>Adds a value to this round.</summary>
    public void Add(VertexRef vertex, T value)
    {
        ref T partial = ref _partials[(vertex.Lane.Thread + 1) * Stride];
        partial = combine(partial, value);
    }

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        _partials = new T[(stage.Lanes.Length + 2) * Stride];
        Array.Fill(_partials, _identity);
    }

    internal override void Hear(BatchReader announcement) => _total = combine(_total, announcement.Read<T>());

    internal override void Settle(bool endsRound) => Value = endsRound ? _total : Value;

    internal override void WriteValue(Batch journal) => journal.Write(Value);

    internal override void ReadValue(BatchReader journal) => Value = journal.Read<T>();

    internal override void Announce(Batch announcement)
    {
        T mine = _total = _identity;
        for (int thread = 0; thread < Stage.Lanes.Length; thread++)
        {
            ref T partial = ref _partials[(thread + 1) * Stride];
            (mine, partial) = (combine(mine, partial), _identity);
        }

        announcement.Write(mine);
    }
}
