using BspGraph.Engine;
using BspGraph.Exchange;

namespace BspGraph;

/// <summary>
/// A way for vertices to share state: published values, labels, lists or an aggregator. Declare each as a read-only field of the
/// program, where the engine finds it. Except for aggregators, a channel starts afresh after a contraction or an expansion.
/// </summary>
public abstract class ProgramChannel
{
    private Stage? _stage;

    private protected ProgramChannel()
    {
    }

    internal int Index { get; set; }

    /// <summary>Whether this rank needs <see cref="Converse"/> at the coming barrier.</summary>
    internal virtual bool NeedsConversation => false;

    internal virtual Signals Signals => Signals.None;

    private protected Stage Stage =>
        _stage ?? throw new InvalidOperationException("A channel works only as a field of a running program.");

    internal virtual void Enter(Stage stage) => _stage = stage;

    /// <summary>Frees the stage's memory.</summary>
    internal virtual void Leave() => _stage = null;

    // A barrier calls the rest in this order, on one thread unless it says otherwise.

    /// <summary>
    /// Sends what other ranks need of the changes since the last call. It may be called while computing pauses.
    /// </summary>
    internal virtual void SendChanges(Wire wire)
    {
    }

    /// <summary>
    /// Sends what can only go once all vertices have run. Unlike <see cref="SendChanges"/>, also called on a lone rank.
    /// </summary>
    internal virtual void SendLast(Wire wire, bool endsRound)
    {
    }

    internal virtual void Receive(Arrival arrival)
    {
    }

    /// <summary>
    /// Holds rounds of its own, on all ranks if any asked. Returns whether there are changes to send afterwards.
    /// </summary>
    internal virtual bool Converse() => false;

    /// <summary>Everything has arrived.</summary>
    internal virtual void Settle(bool endsRound)
    {
    }

    /// <summary>Makes one thread's changes visible, on all threads at once.</summary>
    internal virtual void Apply(int thread)
    {
    }

    internal virtual void SendTotals(Wire wire)
    {
    }

    /// <summary>Writes the contents between two supersteps, in a form that does not depend on slots or threads.</summary>
    internal virtual void Save(Batch state)
    {
    }

    /// <summary>Queues saved contents as changes, for the next barrier to spread.</summary>
    internal virtual void Restore(Batch state, Func<long, int> slotOf)
    {
    }
}
