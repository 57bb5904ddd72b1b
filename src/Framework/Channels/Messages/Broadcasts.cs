using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Channels;

/// <summary>
/// Messages to all of a vertex's neighbours. Each is stored once at its sender, and crosses the network once per mirror. When few
/// vertices send, the messages are pushed into inboxes; when many do, a recipient pulls them along its in-edges, and only if it
/// asks.
/// </summary>
internal sealed class Broadcasts<T> : IDisposable
    where T : unmanaged
{
    // The share of all arcs that the senders must have: a push costs about ten times a pull's read.
    private const int PullAboveOneIn = 64;

    private readonly Stage _stage;
    private readonly Partition _partition;
    private readonly LaneLists<int> _senders;
    private readonly PaddedCounter[] _arcs;
    private readonly Combiner<T>? _picker;
    private readonly Recipients _recipients;
    private Said _saying;
    private Said _heard;

    // With a combiner that picks one of its messages: the one that beats all others. A vertex that finds it need look no further.
    private T _winner;

    // In a flood all messages are the winner, so a recipient need not look at all.
    private bool _isFlood;

    public Broadcasts(Stage stage, Combiner<T>? combiner)
    {
        (_stage, _partition, _picker) = (stage, stage.Partition, combiner is { Picks: true } ? combiner : null);
        (_senders, _arcs) = (new(stage.Lanes.Length), new PaddedCounter[stage.Lanes.Length]);
        _recipients = new Recipients(stage);
        (_saying, _heard) = (new Said(_partition.Slots.Count), new Said(_partition.Slots.Count));
    }

    /// <summary>Whether recipients must pull in this superstep.</summary>
    public bool ArePulled { get; private set; }

    /// <summary>False if the vertex has used up its one broadcast of this superstep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int thread, int slot, T message, int arcs)
    {
        if (!_saying.Senders.TrySet(slot))
        {
            return false;
        }

        _saying.Messages[slot] = message;
        _senders[thread].Add(slot);
        _arcs[thread].Value += arcs;
        return true;
    }

    public void Pack(int thread, Outbox outbox)
    {
        foreach (int slot in _senders.TakeNew(thread))
        {
            foreach (MirrorLink link in _partition.Mirrors!.LinksOf(slot))
            {
                Batch batch = outbox.To(link.Rank);
                batch.Write(link.Slot);
                batch.Write(_saying.Messages[slot]);
            }
        }
    }

    public void Unpack(int thread, Chunk chunk)
    {
        while (chunk.HasMore)
        {
            int slot = chunk.Read<int>();
            _saying.Messages[slot] = chunk.Read<T>();
            _saying.Senders.Start.SetShared(slot);
            _senders[thread].Add(slot);
            _arcs[thread].Value += _partition.ListenersOf(slot).Length;
        }

        _senders.TakeNew(thread);
    }

    /// <summary>Wakes the recipients, or posts to their inboxes, which then do.</summary>
    public void Deliver(Inboxes<T> inboxes)
    {
        if (ArePulled)
        {
            _heard.Senders.Clear();
        }

        long arcs = 0;
        foreach (ref PaddedCounter counter in _arcs.AsSpan())
        {
            (arcs, counter.Value) = (arcs + counter.Value, 0);
        }

        ArePulled = arcs > _partition.In.ArcCount / PullAboveOneIn;
        if (ArePulled)
        {
            (_heard, _saying) = (_saying, _heard);
            _recipients.Wake(_senders, _heard.Senders, arcs);
            _isFlood = FindWinner() && _recipients.AreComplete;
        }
        else if (!_senders.IsEmpty)
        {
            _stage.Team.ForEach(_senders.Count, isWorthSharing: arcs > 1024, (_, lane) => Push(lane, inboxes));
        }

        _senders.Clear();
    }

    /// <summary>Puts the vertex's messages at the start of the buffer, and returns their number.</summary>
    public int Pull(int slot, Scratch<T> buffer)
    {
        if (_isFlood)
        {
            buffer.Take(1)[0] = _winner;
            return _recipients.Has(slot) ? 1 : 0;
        }

        ReadOnlySpan<int> sources = _partition.In.TargetsOf(slot);
        Span<T> pulled = buffer.Take(sources.Length);
        (Cursor<T> messages, Cursor<ulong> senders) = (_heard.Messages.Start, _heard.Senders.Start);
        int count = 0;
        ReadOnlySpan<int> ahead = _partition.In.TargetsAheadOf(slot);
        (T winner, int stops) = (_winner, _picker == null ? 0 : 1);
        for (int arc = 0; arc < sources.Length; arc++)
        {
            // Without a branch: a silent neighbour reads the first slot, which is in cache, and its place is used again.
            (int source, int later) = (sources[arc], ahead[arc]);
            messages.Prefetch(later & -((int)(senders[later >> 6] >> later) & 1));
            int sent = (int)(senders[source >> 6] >> source) & 1;
            T message = pulled[count] = messages[source & -sent];
            count += sent;
            if (stops != 0 && (sent & Unsafe.BitCast<bool, byte>(AreSame(message, winner))) != 0)
            {
                pulled[0] = message;
                return 1;
            }
        }

        return count;
    }

    public void Dispose()
    {
        _senders.Dispose();
        _saying.Dispose();
        _heard.Dispose();
        _recipients.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreSame(T left, T right) => EqualityComparer<T>.Default.Equals(left, right);

    /// <summary>Returns whether all messages are the winner.</summary>
    private bool FindWinner()
    {
        if (_picker == null)
        {
            return false;
        }

        var winners = new (T Winner, bool Alike)?[_senders.Count];
        _stage.ForLanes(lane => winners[lane] = _senders[lane].Count == 0 ? null : FindWinner(_senders[lane].Span, _picker));
        (T Winner, bool Alike)? best = null;
        foreach ((T Winner, bool Alike)? next in winners)
        {
            best = (best, next) is ({ } one, { } other)
                ? (_picker.Combine(one.Winner, other.Winner), one.Alike && other.Alike && AreSame(one.Winner, other.Winner))
                : best ?? next;
        }

        (_winner, bool alike) = best!.Value;
        return alike;
    }

    private (T Winner, bool Alike) FindWinner(ReadOnlySpan<int> senders, Combiner<T> picker)
    {
        Span<T> run = stackalloc T[256];
        (int count, bool alike) = (0, true);
        foreach (int slot in senders)
        {
            run[count] = _heard.Messages[slot];
            alike &= AreSame(run[count++], run[0]);
            if (count == run.Length)
            {
                (run[0], count) = (picker.Fold(run), 1);
            }
        }

        return (picker.Fold(run[..count]), alike);
    }

    private void Push(int thread, Inboxes<T> inboxes)
    {
        int own = _partition.Slots.OwnCount;
        foreach (int slot in _senders[thread].Span)
        {
            // Every bit of the word is to go, so threads that share it do not disturb each other.
            _saying.Senders[slot >> 6] = 0;
            foreach (int target in _partition.ListenersOf(slot))
            {
                if (target < own)
                {
                    inboxes.Post(thread, target, _saying.Messages[slot]);
                }
            }
        }
    }

    private sealed class Said(int slots) : IDisposable
    {
        public NativeArray<T> Messages { get; } = new(slots);

        public NativeArray<ulong> Senders { get; } = Bits.ForCount(slots);

        public void Dispose()
        {
            Messages.Dispose();
            Senders.Dispose();
        }
    }
}
