namespace BspGraph.Exchange;

/// <summary>
/// Each rank has one window, in which every peer owns a region at an agreed offset. A peer puts its batch there without a header
/// or a handshake, and a fence closes the epoch; only then is the window read. A batch that outgrows its region is held back: the
/// fence names its size, both sides widen the region by the same rule, and one more epoch carries it.
/// </summary>
internal sealed class OneSidedScheme : ExchangeScheme
{
    private const long FirstCapacity = 4 << 10;

    private readonly ITransport _transport;
    private readonly Notices _fence;
    private readonly Batch _window = new();
    private readonly Batch _nothing = new();

    // By peer: its region of this rank's window, and the capacity of this rank's region in its window.
    private readonly (long Offset, long Capacity)[] _regions;
    private readonly long[] _granted;

    public OneSidedScheme(ITransport transport)
    {
        (_transport, _fence) = (transport, new Notices(transport));
        (_regions, _granted) = (new (long, long)[transport.Size], new long[transport.Size]);
        Array.Fill(_regions, (0, FirstCapacity));
        Array.Fill(_granted, FirstCapacity);
        LayOutWindow();
    }

    public override void Exchange(Batch[] outgoing, Batch forAll, Batch[] incoming)
    {
        AppendToEach(_transport, outgoing, forAll);
        while (!RunEpoch(outgoing, incoming))
        {
            LayOutWindow();
        }
    }

    public override void Dispose()
    {
        _fence.Dispose();
        _window.Dispose();
        _nothing.Dispose();
    }

    private static long CapacityFor(long length) => length + (length / 4);

    /// <summary>Returns whether every rank's batches have now arrived.</summary>
    private bool RunEpoch(Batch[] outgoing, Batch[] incoming)
    {
        bool Fits(int peer) => outgoing[peer].Length <= _granted[peer];

        Put(peer => Fits(peer) ? outgoing[peer] : _nothing);

        // The fence carries a length, and in its lowest bit whether the sender held back a batch for anyone.
        long heldBack = _transport.Others().All(Fits) ? 0 : 1;
        long[] fences = _fence.Swap(peer => (outgoing[peer].Length << 1) | heldBack);
        foreach (int peer in _transport.Others())
        {
            long length = fences[peer] >> 1;
            heldBack |= fences[peer] & 1;
            if (length <= _regions[peer].Capacity)
            {
                incoming[peer].Append(_window.All.Slice(_regions[peer].Offset, length));
            }
            else
            {
                _regions[peer].Capacity = CapacityFor(length);
            }

            if (Fits(peer))
            {
                outgoing[peer].Clear();
            }
            else
            {
                _granted[peer] = CapacityFor(outgoing[peer].Length);
            }
        }

        return heldBack == 0;
    }

    private void Put(Func<int, Batch> batchFor)
    {
        List<Task> puts = [.. _transport.Others().Select(peer => _transport.SendAsync(peer, batchFor(peer)))];
        foreach (int peer in _transport.Others().Reverse())
        {
            // The transport appends, so the window's end is the place where the put lands.
            _window.Truncate(_regions[peer].Offset);
            _transport.ReceiveAsync(peer, _window).GetAwaiter().GetResult();
        }

        Transfers.Await(puts);
    }

    private void LayOutWindow()
    {
        long end = 0;
        foreach (int peer in _transport.Others())
        {
            _regions[peer].Offset = end;
            end += _regions[peer].Capacity;
        }

        _window.Clear();
        _window.Reserve(end);
    }
}
