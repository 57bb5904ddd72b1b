using BspGraph.Channels;

namespace BspGraph;

/// <summary>
/// A label that a vertex or its neighbour holds. It is a handle for this step only: to keep a label, keep its <see cref="Id"/>.
/// </summary>
public readonly ref struct Label
{
    private readonly LabelSpace _space;

    internal Label(LabelSpace space, int slot) => (_space, Slot) = (space, slot);

    /// <summary>The label's number, the same on every worker. A vertex starts with its own id as its label.</summary>
    public long Id => _space.IdOf(Slot);

    internal int Slot { get; }

    /// <summary>Whether the labels are the same.</summary>
    public static bool operator ==(Label left, Label right) => left.Slot == right.Slot;

    /// <summary>Whether the labels differ.</summary>
    public static bool operator !=(Label left, Label right) => left.Slot != right.Slot;

    /// <summary>Always false: a label cannot be boxed. Use <c>==</c>.</summary>
    public override bool Equals(object? obj) => false;

    /// <summary>A hash of <see cref="Id"/>.</summary>
    public override int GetHashCode() => Id.GetHashCode();
}
