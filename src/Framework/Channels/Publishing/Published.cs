using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BspGraph.Channels;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph;

/// <summary>
/// One value per vertex, which its neighbours read from a local array from the next superstep on. It starts as the default of
/// <typeparamref name="T"/>. Only changes travel, and only once to each worker that hosts a neighbour.
/// </summary>
/// <param name="wakes">Whether a change wakes the vertices that the out-edges point to.</param>
public sealed class Published<T>(bool wakes = true) : ProgramChannel
    where T : unmanaged
{
    private static readonly bool ComparesItself = typeof(IEquatable<T>).IsAssignableFrom(typeof(T));

    private NativeArray<T> _values = null!;
    private LaneLists<Change> _changes = null!;
    private Scratch<T>[] _gathered = [];

    /// <summary>By slot.</summary>
    internal NativeArray<T> Values => _values;

    /// <summary>The value of the vertex at the other end of an edge.</summary>
    public T this[Edge edge] => _values[edge.Slot];

    /// <summary>The vertex's own value, as its neighbours see it.</summary>
    public T Of(VertexRef vertex) => _values[vertex.Slot];

    /// <summary>The values of all in-neighbours, in id order. The span lasts until the next call.</summary>
    public ReadOnlySpan<T> Gather(VertexRef vertex)
    {
        ReadOnlySpan<int> sources = vertex.Lane.In.TargetsOf(vertex.Slot);
        Span<T> gathered = _gathered[vertex.Lane.Thread].Take(sources.Length);
        Cursor<T> values = _values.Start;
        ReadOnlySpan<int> ahead = vertex.Lane.AheadOf(vertex.Lane.In, vertex.Slot);
        for (int index = 0; index < gathered.Length; index++)
        {
            values.Prefetch(ahead[index]);
            gathered[index] = values[sources[index]];
        }

        return gathered;
    }

    /// <summary>Sets the vertex's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Publish(VertexRef vertex, T value)
    {
        (Lane lane, int slot) = (vertex.Lane, vertex.Slot);
        NativeList<Change> changes = _changes[lane.Thread];
        if (changes.Count > 0 && changes[changes.Count - 1].Slot == slot)
        {
            changes[changes.Count - 1] = new Change(slot, value);
            return;
        }

        if (AreSame(value, _values[slot]))
        {
            return;
        }

        lane.Counters.Messages++;
        if (wakes)
        {
            lane.Counters.Busy |= lane.Out.DegreeOf(slot) > 0;
            lane.WakeUps.AddAll(lane.Out.TargetsOf(slot));
        }

        if (lane.Stage.Turn.InOrder)
        {
            _values[slot] = value;
        }
        else
        {
            changes.Add(new Change(slot, value));
        }
    }

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        (_values, _changes) = (new(stage.Partition.Slots.Count), new(stage.Lanes.Length));
        _gathered = Array.ConvertAll(stage.Lanes, _ => new Scratch<T>());
    }

    internal override void Leave()
    {
        base.Leave();
        _values.Dispose();
        _changes.Dispose();
    }

    internal override void Pack(int thread, Outbox outbox)
    {
        (var routes, MirrorLink spare) = (new MirrorRoutes(Stage.Partition, Stage.Peers), default);
        outbox.About(TopicOf());
        foreach (Change change in _changes.TakeNew(thread))
        {
            foreach (MirrorLink link in routes.From(change.Slot, ref spare))
            {
                outbox.To(link.Rank).Write(change with { Slot = link.Slot });
            }
        }
    }

    internal override void Unpack(int thread, Chunk chunk)
    {
        (var routes, Mirrors mirrors) = (new MirrorRoutes(Stage.Partition, Stage.Peers), Stage.Partition.Mirrors!);
        while (chunk.HasMore)
        {
            Change change = chunk.Read<Change>();
            if (routes.MirrorOf(chunk, change.Slot) is var slot and >= 0)
            {
                _values[slot] = change.Value;
                if (wakes)
                {
                    Stage.Lanes[thread].WakeUps.AddAll(mirrors.ListenersOf(slot));
                }
            }
        }
    }

    internal override void Apply(int thread)
    {
        Cursor<T> values = _values.Start;
        foreach (Change change in _changes[thread].Span)
        {
            values[change.Slot] = change.Value;
        }

        _changes.Clear(thread);
    }

    internal override void Save(Batch state) =>
        Stage.SaveEach(state, (_, slot, part) => part.Begin(Stage.Partition.Slots.IdOf(slot)).Write(_values[slot]));

    internal override void Restore(BatchReader state, Func<long, int> slotOf) => Records.Read(state, slotOf, slot =>
    {
        T value = state.Read<T>();
        if (slot >= 0)
        {
            _changes[0].Add(new Change(slot, value));
        }
    });

    // Padding holds no value, so a struct that can compare itself is asked to.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreSame(T left, T right) =>
        typeof(T) == typeof(double) ? Unsafe.BitCast<T, long>(left) == Unsafe.BitCast<T, long>(right)
        : ComparesItself ? EqualityComparer<T>.Default.Equals(left, right)
        : MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in left)).SequenceEqual(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in right)));

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Change(int Slot, T Value);
}
