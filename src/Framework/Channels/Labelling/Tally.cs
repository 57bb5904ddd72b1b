using System.Runtime.CompilerServices;
using BspGraph.Channels;
using BspGraph.Memory;

namespace BspGraph;

/// <summary>
/// A vertex's edge weight by neighbouring label. Enumerating gives each label but the vertex's own once, in the id order of the
/// first neighbour that holds it.
/// </summary>
public ref struct Tally
{
    private readonly LabelSpace _space;
    private readonly Cursor<int> _labels;
    private readonly Cursor<double> _weights;
    private readonly int _own;
    private readonly double _ownWeight;
    private int _index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Tally(LabelSpace space, int own, double ownWeight, Cursor<int> labels, Cursor<double> weights, int others)
    {
        _space = space;
        _own = own;
        _ownWeight = ownWeight;
        _labels = labels;
        _weights = weights;
        _index = -1;
        Count = others;
    }

    /// <summary>The number of other labels.</summary>
    public int Count { get; }

    /// <summary>The vertex's own label, whose weight may be 0.</summary>
    public readonly LabelWeight Own
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(new Label(_space, _own), _ownWeight);
    }

    /// <summary>The label that the enumeration has reached.</summary>
    public readonly LabelWeight Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(new Label(_space, _labels[_index]), _weights[_index]);
    }

    /// <summary>For <c>foreach</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Tally GetEnumerator() => new(_space, _own, _ownWeight, _labels, _weights, Count);

    /// <summary>For <c>foreach</c>.</summary>
    public bool MoveNext() => ++_index < Count;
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
