using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Messaging;

namespace BspGraph;

/// <summary>Messages of any length, to any vertex. They wake it, and it can read them in the next superstep only.</summary>
public sealed class ListMessages<T> : ProgramChannel
    where T : unmanaged
{
    private LaneLists<Posted> _posted = null!;
    private LaneLists<T> _postedItems = null!;
    private NativeList<Letter> _letters = null!;
    private NativeList<T> _items = null!;
    private NativeArray<int> _firstPlusOne = null!;

    internal override bool NeedsConversation => !_posted.IsEmpty;

    /// <summary>Sends a copy of <paramref name="items"/> to the vertex with that id.</summary>
    public void Send(VertexRef vertex, long to, scoped ReadOnlySpan<T> items)
    {
        vertex.Lane.CountMail(1);
        Post(vertex.Lane.Thread, vertex.Lane.Slots.IdOf(vertex.Slot), to, items);
    }

    /// <summary>
    /// The lists sent to the vertex, by the sender's id and then in the order sent. They last until the step returns.
    /// </summary>
    public Inbox Read(VertexRef vertex) => InboxOf(vertex.Slot);

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        (_posted, _postedItems) = (new(stage.Lanes.Length), new(stage.Lanes.Length));
        (_letters, _items, _firstPlusOne) = (new(), new(), new(stage.Partition.Slots.OwnCount));
    }

    internal override void Leave()
    {
        base.Leave();
        _posted.Dispose();
        _postedItems.Dispose();
        _letters.Dispose();
        _items.Dispose();
        _firstPlusOne.Dispose();
    }

    internal override void SendLast(Wire wire, bool endsRound)
    {
        foreach (Letter read in _letters.Span)
        {
            _firstPlusOne[read.Slot] = 0;
        }

        _letters.Clear();
        _items.Clear();
    }

    internal override bool Converse()
    {
        Posted[] posted = _posted.Drain();
        Addressing.Deliver(
            Stage,
            Array.ConvertAll(posted, letter => letter.To),
            (index, batch) =>
            {
                batch.WritePacked(posted[index].From);
                batch.WriteSpan<T>(_postedItems[posted[index].Thread].Slice(posted[index].Start, posted[index].Length));
            },
            (slot, batch) =>
            {
                long from = batch.ReadPacked();
                ReadOnlySpan<T> items = batch.ReadSpan<T>();
                _letters.Add(new Letter(slot, from, _letters.Count, _items.Count, items.Length));
                _items.AddRange(items);
            });

        FillInboxes();
        return false;
    }

    internal override void Apply(int thread) => _postedItems.Clear(thread);

    internal override void Save(Batch state)
    {
        foreach (Letter letter in _letters.Span)
        {
            state.Write(true);
            state.WritePacked(Stage.Partition.Slots.IdOf(letter.Slot));
            state.WritePacked(letter.From);
            state.WriteSpan<T>(_items.Slice(letter.Start, letter.Length));
        }

        state.Write(false);
    }

    internal override void Restore(Batch state, Func<long, int> slotOf) => Records.Read(state, slotOf, slot =>
    {
        long from = state.ReadPacked();
        ReadOnlySpan<T> items = state.ReadSpan<T>();
        if (slot >= 0)
        {
            Post(0, from, Stage.Partition.Slots.IdOf(slot), items);
        }
    });

    private void Post(int thread, long from, long to, scoped ReadOnlySpan<T> items)
    {
        _posted[thread].Add(new Posted(from, to, thread, _postedItems[thread].Count, items.Length));
        _postedItems[thread].AddRange(items);
    }

    /// <summary>A counting sort by recipient, which looks only at those that have mail.</summary>
    private void FillInboxes()
    {
        using var recipients = new NativeList<int>();
        foreach (Letter letter in _letters.Span)
        {
            if (_firstPlusOne[letter.Slot]++ == 0)
            {
                recipients.Add(letter.Slot);
            }
        }

        int end = 0;
        foreach (int slot in recipients.Span)
        {
            _firstPlusOne[slot] = (end += _firstPlusOne[slot]) + 1;
        }

        using var arrived = new NativeArray<Letter>(_letters.Span);
        for (long index = arrived.Length - 1; index >= 0; index--)
        {
            _letters[--_firstPlusOne[arrived[index].Slot] - 1] = arrived[index];
        }

        foreach (int slot in recipients.Span)
        {
            _letters.Slice(_firstPlusOne[slot] - 1, InboxOf(slot).Count).Sort();
        }

        Stage.Lanes[0].WakeUps.AddAll(recipients.Span);
    }

    private Inbox InboxOf(int slot)
    {
        int first = _firstPlusOne[slot] - 1;
        int end = first;
        while (end >= 0 && end < _letters.Count && _letters[end].Slot == slot)
        {
            end++;
        }

        return new Inbox(this, first, end - first);
    }

    /// <summary>The lists that one vertex has received.</summary>
    public ref struct Inbox
    {
        private readonly ListMessages<T> _channel;
        private readonly int _first;
        private int _read;

        internal Inbox(ListMessages<T> channel, int first, int count) => (_channel, _first, Count) = (channel, first, count);

        /// <summary>The number of lists.</summary>
        public int Count { get; }

        /// <summary>The list that the enumeration has reached.</summary>
        public readonly ReadOnlySpan<T> Current => this[_read - 1];

        /// <summary>One of the lists.</summary>
        public readonly ReadOnlySpan<T> this[int index] => _channel._items.Slice(At(index).Start, At(index).Length);

        /// <summary>The id of the vertex that sent one of the lists.</summary>
        public readonly long SenderOf(int index) => At(index).From;

        /// <summary>For <c>foreach</c>.</summary>
        public readonly Inbox GetEnumerator() => new(_channel, _first, Count);

        /// <summary>For <c>foreach</c>.</summary>
        public bool MoveNext() => ++_read <= Count;

        private readonly Letter At(int index) =>
            (uint)index < (uint)Count ? _channel._letters[_first + index] : throw new ArgumentOutOfRangeException(nameof(index));
    }

    private readonly record struct Posted(long From, long To, int Thread, long Start, int Length);

    private readonly record struct Letter(int Slot, long From, long Arrival, long Start, int Length) : IComparable<Letter>
    {
        public int CompareTo(Letter other) => From != other.From ? From.CompareTo(other.From) : Arrival.CompareTo(other.Arrival);
    }
}
