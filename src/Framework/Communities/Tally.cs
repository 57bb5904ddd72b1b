using System.Runtime.CompilerServices;
using BspGraph.Communities;
using BspGraph.Memory;

namespace BspGraph;

/// <summary>
/// A vertex's edge weight by neighbouring label. Enumerating gives each label but the vertex's own once, in the id order of the
/// first neighbour that holds it.
/// </summary>
public ref struct Tally
{
    private readonly LabelSpace _space;
    private readonly Cursor<TallyEntry> _entries;
    private int _index;

    /// <summary>Entry 0 is the vertex's own label.</summary>
    internal Tally(LabelSpace space, Cursor<TallyEntry> entries, int others)
    {
        _space = space;
        _entries = entries;
        Count = others;
    }

    /// <summary>The number of other labels.</summary>
    public int Count { get; }

    /// <summary>The vertex's own label, whose weight may be 0.</summary>
    public readonly LabelWeight Own => At(0);

    /// <summary>The label that the enumeration has reached.</summary>
    public readonly LabelWeight Current => At(_index);

    /// <summary>For <c>foreach</c>.</summary>
    public readonly Tally GetEnumerator() => new(_space, _entries, Count);

    /// <summary>For <c>foreach</c>.</summary>
    public bool MoveNext() => ++_index <= Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly LabelWeight At(int index) => new(new Label(_space, _entries[index].Label), _entries[index].Weight);
}

/// <summary>One line of a <see cref="Tally"/>.</summary>
public readonly ref struct LabelWeight
{
    internal LabelWeight(Label label, double weight)
    {
        Label = label;
        Weight = weight;
    }

    /// <summary>The label.</summary>
    public Label Label { get; }

    /// <summary>The weight of the edges to neighbours that hold it.</summary>
    public double Weight { get; }

    /// <summary>Gives both parts.</summary>
    public void Deconstruct(out Label label, out double weight)
    {
        label = Label;
        weight = Weight;
    }
}
