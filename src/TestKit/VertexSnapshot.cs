using System.Globalization;
using BspGraph.Running;

namespace BspGraph.TestKit;

/// <summary>A vertex between two supersteps.</summary>
public sealed class VertexSnapshot<TValue, TMessage>
    where TValue : unmanaged
    where TMessage : unmanaged
{
    internal VertexSnapshot(VertexState state, Graph graph, int level)
    {
        (Id, Value, IsAwake) = (state.Id, (TValue)state.Value, state.Awake);
        Messages = [.. state.Messages.Cast<TMessage>()];
        Name = graph.Facts.TextIds && level == 0 && (ulong)Id < (ulong)graph.VertexCount
            ? graph.NameOf((int)Id)
            : Id.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>The id that the program sees.</summary>
    public long Id { get; }

    /// <summary>The id as the graph writes it.</summary>
    public string Name { get; }

    /// <summary>The vertex's value.</summary>
    public TValue Value { get; }

    /// <summary>What it will read in the next superstep, after any combining and in no fixed order.</summary>
    public IReadOnlyList<TMessage> Messages { get; }

    /// <summary>Whether it will run in the next superstep: it has not voted to halt, or something has woken it.</summary>
    public bool IsAwake { get; }
}
