using System.Diagnostics;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Exchange;

/// <summary>
/// All ranks of a job, seen from one, and the shuffle between them. In a round, any thread writes records to its own
/// <see cref="Outbox"/>, the rank may write an <see cref="Announcement"/>, and <see cref="Exchange"/> gives what arrived. Every
/// rank must hold the same rounds in the same order.
/// </summary>
internal sealed class Peers : IDisposable
{
    private const int TagBytes = 2 * sizeof(long);

    // A thread's batch keeps its pages for the next round, unless it is so large that a second copy matters.
    private const int LargestKeptBytes = 8 << 20;

    private readonly Outbox[] _outboxes;
    private readonly Stack<Delivery> _spare = new();
    private readonly ExchangeScheme? _scheme;
    private Delivery? _arriving;
    private ulong _tag;
    private string? _purpose;
    private long _waitTicks;

    public Peers(ITransport? transport, string scheme, ThreadTeam team, CancellationToken cancellation)
    {
        (Rank, Size, Team, Cancellation) = (transport?.Rank ?? 0, transport?.Size ?? 1, team, cancellation);
        if (Size > 1)
        {
            Meter = new MeteredTransport(transport!);
            _scheme = Schemes.Create(scheme, Meter);
        }

        _outboxes = new Outbox[team.Size];
        for (int thread = 0; thread < team.Size; thread++)
        {
            _outboxes[thread] = new Outbox(this);
        }

        Announcement.Append(TagBytes);
    }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>This rank's threads.</summary>
    public ThreadTeam Team { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Null when this is the only rank.</summary>
    public MeteredTransport? Meter { get; }

    /// <summary>What the rank tells every rank in this round, itself too. It is for thread 0, outside the team's work.</summary>
    public Batch Announcement { get; } = new();

    public bool SharesAllPublished => _scheme is { SharesAllPublished: true };

    /// <summary>Whether the transport has thrown, so that the exception on its way up is not the program's.</summary>
    public bool IsBroken { get; private set; }

    public double WaitSeconds => (double)_waitTicks / Stopwatch.Frequency;

    private Delivery Arriving
    {
        get
        {
            lock (_spare)
            {
                return _arriving ??= _spare.Count > 0 ? _spare.Pop() : new Delivery(this);
            }
        }
    }

    public static Peers Alone(ThreadTeam team, CancellationToken cancellation = default) =>
        new(null, "direct", team, cancellation);

    public Outbox OutboxOf(int thread) => _outboxes[thread];

    /// <summary>
    /// Names what the coming rounds are for. Ranks that have not named the same things fail in their next round.
    /// </summary>
    public void Begin(string purpose) => (_purpose, _tag) = (purpose, Hashing.Mix(_tag, purpose));

    /// <summary>Ends the round. All ranks call this together, with the same <paramref name="name"/>.</summary>
    /// <exception cref="OutOfStepException">The ranks are in different rounds.</exception>
    public Delivery Exchange(string name)
    {
        ulong tag = Size == 1 ? 0 : _tag = Hashing.Mix(_tag, name);
        Delivery delivery = Move(tag);
        if (delivery.Index(tag))
        {
            return delivery;
        }

        // Every rank has seen every tag, so all come here.
        delivery.Dispose();
        _tag = 0;
        List<string> places = this.Concatenate([_purpose ?? name]);
        throw new OutOfStepException(places);
    }

    /// <summary>Lets a full batch leave while the work goes on, if the scheme can, and puts an empty one in its place.</summary>
    public void SendEarly(int peer, ref Batch batch) => _scheme!.SendEarly(peer, ref batch, Arriving.Batches[peer]);

    public void TakeBack(Delivery delivery) => _spare.Push(delivery);

    /// <summary>Returns the memory of large rounds, between two rounds.</summary>
    public void ReleaseBatches()
    {
        Array.ForEach(_outboxes, outbox => Array.ForEach(outbox.Batches, batch => batch.Release()));
        _scheme?.ReleaseBatches();
        while (_spare.Count > 0)
        {
            _spare.Pop().Free();
        }
    }

    /// <summary>In the middle of a round the transport may hold batches, so then they are left to the memory's owner.</summary>
    public void Dispose()
    {
        if (_arriving != null)
        {
            _scheme?.Abandon();
            return;
        }

        ReleaseBatches();
        Array.ForEach(_outboxes, outbox => outbox.Dispose());
        Announcement.Dispose();
        _scheme?.Dispose();
    }

    private Delivery Move(ulong tag)
    {
        Cancellation.ThrowIfCancellationRequested();
        Delivery delivery = Arriving;
        for (int thread = 0; thread < _outboxes.Length; thread++)
        {
            Batch[] batches = _outboxes[thread].Batches;
            _outboxes[thread].CloseChunks();
            (batches[Rank], delivery.Batches[Size + thread]) = (delivery.Batches[Size + thread], batches[Rank]);
        }

        Announcement.Overwrite(sizeof(long), (long)tag);
        Chunk.Close(Announcement, 0, Chunk.Announcement);
        delivery.Batches[Rank].Append(Announcement.All);
        if (_scheme != null)
        {
            Batch[] outgoing = JoinThreads();
            Announcement.Append(outgoing[Size].All);
            long start = Stopwatch.GetTimestamp();
            IsBroken = true;
            _scheme.Exchange(outgoing, Announcement, delivery.Batches);
            IsBroken = false;
            _waitTicks += Stopwatch.GetTimestamp() - start;
            Array.ForEach(outgoing, batch => batch.Clear());
        }

        Announcement.Truncate(TagBytes);
        _arriving = null;
        return delivery;
    }

    /// <summary>
    /// Adds what the other threads have left to thread 0's batches, so that a quiet round takes one for each rank.
    /// </summary>
    private Batch[] JoinThreads()
    {
        Batch[] joined = _outboxes[0].Batches;
        List<(Batch Part, Batch Into, long Start)> parts = [];
        long bytes = 0;
        foreach (Outbox outbox in _outboxes.AsSpan(1))
        {
            for (int rank = 0; rank < joined.Length; rank++)
            {
                if (outbox.Batches[rank] is { Length: > 0 } part)
                {
                    parts.Add((part, joined[rank], joined[rank].Extend(part.Length)));
                    bytes += part.Length;
                }
            }
        }

        Team.ForEach(parts.Count, isWorthSharing: bytes > 8 * Chunk.FullBytes, (_, index) =>
        {
            (Batch part, Batch into, long start) = parts[index];
            into.Overwrite(start, part.All);
            if (part.Length > LargestKeptBytes)
            {
                part.Release();
            }

            part.Clear();
        });
        return joined;
    }
}
