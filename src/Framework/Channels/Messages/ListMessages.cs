using System.Runtime.CompilerServices;
using BspGraph.Channels;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph;

/// <summary>Messages of any length, to any vertex. They wake it, and it can read them in the next superstep only.</summary>
public sealed class ListMessages<T> : ProgramChannel
    where T : unmanaged
{
    private LaneLists<Posted> _posted = null!;
    private LaneLists<T> _postedItems = null!;
    private Inboxes<Letter> _inboxes = null!;
    private Opened[] _opened = [];

    // The letters' items stay where they arrived.
    private Delivery? _delivery;

    internal override byte Wishes => _posted.IsEmpty ? default : (byte)1;

    /// <summary>Sends a copy of <paramref name="items"/> to the vertex with that id.</summary>
    public void Send(VertexRef vertex, long to, scoped ReadOnlySpan<T> items)
    {
        vertex.Lane.CountMail(1);
        Post(vertex.Lane.Thread, vertex.Lane.Slots.IdOf(vertex.Slot), to, items);
    }

    /// <summary>
    /// The lists sent to the vertex, by the sender's id and then in the order sent. They last until the step returns.
    /// </summary>
    public Inbox Read(VertexRef vertex) => new(_opened[vertex.Lane.Thread].Open(_inboxes, vertex.Slot));

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        (_posted, _postedItems) = (new(stage.Lanes.Length), new(stage.Lanes.Length));
        _inboxes = new Inboxes<Letter>(stage.Partition.Slots.OwnCount, stage.Lanes.Length, combiner: null);
        _opened = Array.ConvertAll(stage.Lanes, _ => new Opened());
    }

    internal override void Leave()
    {
        base.Leave();
        _posted.Dispose();
        _postedItems.Dispose();
        _inboxes.Dispose();
        DropLetters();
    }

    internal override void Announce(Batch announcement) => DropLetters();

    internal override void Converse(byte wishes)
    {
        using (Owners owners = Addressing.Locate(Stage, _posted, letter => letter.To))
        {
            Stage.ForLanes(thread => Send(thread, owners, Stage.Peers.OutboxOf(thread)));
        }

        _delivery = Stage.Peers.Exchange("list messages");
        Addressing.Unpack(Stage, _delivery, (thread, slot, chunk) =>
        {
            (long from, long number, int length) = (chunk.ReadPacked(), chunk.ReadPacked(), chunk.Read<int>());
            var letter = new Letter(from, number, chunk.ReadBytes((long)length * Unsafe.SizeOf<T>()));
            if (slot >= 0)
            {
                _inboxes.Post(thread, slot, letter);
            }
        });
    }

    internal override void Settle(bool endsRound)
    {
        _inboxes.DeliverAll(Stage);
        Array.ForEach(_opened, opened => opened.Forget());
    }

    internal override void Save(Batch state) => Stage.SaveEach(state, (thread, slot, part) =>
    {
        foreach (Letter letter in _opened[thread].Open(_inboxes, slot))
        {
            part.Begin(Stage.Partition.Slots.IdOf(slot)).WritePacked(letter.From);
            part.WriteSpan(letter.Items.As<T>());
        }
    });

    internal override void Restore(BatchReader state, Func<long, int> slotOf) => Records.Read(state, slotOf, slot =>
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
        _posted[thread].Add(new Posted(from, to, _postedItems[thread].Count, items.Length));
        _postedItems[thread].AddRange(items);
    }

    /// <summary>A sender's letters follow each other, and are numbered so that they can be read in that order.</summary>
    private void Send(int thread, Owners owners, Outbox outbox)
    {
        (long sender, long number) = (0, 0);
        foreach (Posted letter in _posted[thread])
        {
            (sender, number) = (letter.From, letter.From == sender ? number + 1 : 0);
            Batch batch = outbox.To(owners.Of(letter.To));
            batch.WritePacked(letter.To);
            batch.WritePacked(sender, number);
            batch.WriteSpan<T>(_postedItems[thread].Slice(letter.Start, letter.Length));
        }

        _posted.Clear(thread);
        _postedItems.Clear(thread);
    }

    private void DropLetters()
    {
        _delivery?.Dispose();
        _delivery = null;
    }

    /// <summary>The lists that one vertex has received.</summary>
    public ref struct Inbox
    {
        private readonly ReadOnlySpan<Letter> _letters;
        private int _read;

        internal Inbox(ReadOnlySpan<Letter> letters)
        {
            _letters = letters;
            Count = letters.Length;
        }

        /// <summary>The number of lists.</summary>
        public int Count { get; }

        /// <summary>The list that the enumeration has reached.</summary>
        public readonly ReadOnlySpan<T> Current => this[_read - 1];

        /// <summary>One of the lists.</summary>
        public readonly ReadOnlySpan<T> this[int index] => At(index).Items.As<T>();

        /// <summary>The id of the vertex that sent one of the lists.</summary>
        public readonly long SenderOf(int index) => At(index).From;

        /// <summary>For <c>foreach</c>.</summary>
        public readonly Inbox GetEnumerator() => new(_letters);

        /// <summary>For <c>foreach</c>.</summary>
        public bool MoveNext() => ++_read <= Count;

        private readonly Letter At(int index) =>
            (uint)index < (uint)Count ? _letters[index] : throw new ArgumentOutOfRangeException(nameof(index));
    }

    private readonly record struct Posted(long From, long To, long Start, int Length);
}
