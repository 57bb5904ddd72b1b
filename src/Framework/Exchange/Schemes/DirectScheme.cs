using System.Runtime.InteropServices;

namespace BspGraph.Exchange;

/// <summary>
/// Sends each peer what it needs, all at once, and starts while the work goes on. What is for all travels through the
/// <see cref="Grid"/> as a note, which also says whom its rank has bytes for. So ranks that share no row or column send each
/// other nothing in a round in which they have nothing to say.
/// </summary>
/// <remarks>A batch ends with a number: the length of the notes before it, or that more batches follow.</remarks>
internal sealed class DirectScheme(ITransport transport) : ExchangeScheme
{
    private const long MoreFollows = -1;

    private readonly Grid _grid = new(transport.Size);
    private readonly Line[] _lines = [.. Enumerable.Range(0, transport.Size).Select(peer => new Line(transport, peer))];
    private readonly Batch _notes = new();
    private readonly BatchReader _reader = new();
    private readonly Bytes[] _heard = new Bytes[transport.Size];

    private int Rank => transport.Rank;

    private int MaskBytes => (_grid.Rows + 7) / 8;

    public override void SendEarly(int peer, ref Batch batch, Batch incoming)
    {
        Line line = _lines[peer];
        if (Monitor.TryEnter(line))
        {
            if (_grid.Links(peer, Rank))
            {
                line.Listen(incoming);
            }

            line.SendEarly(ref batch);
            Monitor.Exit(line);
        }
    }

    public override void Exchange(Batch[] outgoing, Batch forAll, Batch[] incoming)
    {
        // Receives come first: a send may wait for the peer's receive, and the peer may be waiting for ours.
        ForPeers(peer => _grid.Links(peer, Rank), peer => _lines[peer].Listen(incoming[peer]));
        ForPeers(peer => _grid.IsFirstHop(Rank, peer), peer =>
        {
            long start = outgoing[peer].Length;
            WriteNote(outgoing[peer], _grid.ColumnOf(peer), outgoing, forAll);
            _lines[peer].SendLast(outgoing[peer], outgoing[peer].Length - start);
        });
        ForPeers(peer => IsOwed(peer, outgoing), peer => _lines[peer].SendLast(outgoing[peer], notes: 0));

        _notes.Clear();
        WriteNote(_notes, _grid.ColumnOf(Rank), outgoing, forAll);
        ForPeers(peer => _grid.IsFirstHop(peer, Rank), peer => _lines[peer].FinishReceiving(incoming[peer], _notes));
        ForPeers(peer => _grid.IsSecondHop(Rank, peer), peer =>
        {
            outgoing[peer].Append(_notes.All);
            _lines[peer].SendLast(outgoing[peer], _notes.Length);
        });
        ForPeers(peer => _grid.IsSecondHop(peer, Rank), peer => _lines[peer].FinishReceiving(incoming[peer], _notes));

        ReadNotes(incoming);
        ForPeers(_ => true, peer =>
        {
            _lines[peer].FinishReceiving(incoming[peer], notes: null);
            _lines[peer].FinishSending();
            incoming[peer].Append(_heard[peer]);
        });
    }

    public override void ReleaseBatches() => Array.ForEach(_lines, line => line.Spare.Release());

    public override void Abandon() => Array.ForEach(_lines, line => line.Abandon());

    public override void Dispose()
    {
        Array.ForEach(_lines, line => line.Spare.Dispose());
        _notes.Dispose();
    }

    /// <summary>Goes from the next rank on, so that not all ranks turn to the same peer first.</summary>
    private void ForPeers(Func<int, bool> isMeant, Action<int> act)
    {
        for (int step = 1; step < _lines.Length; step++)
        {
            if ((Rank + step) % _lines.Length is int peer && isMeant(peer))
            {
                act(peer);
            }
        }
    }

    /// <summary>Whether the peer gets bytes that it does not expect by itself.</summary>
    private bool IsOwed(int peer, Batch[] outgoing) =>
        peer != Rank && !_grid.Links(Rank, peer) && (outgoing[peer].Length > 0 || _lines[peer].HasSent);

    /// <summary>A note for a column: its rank, a bit for each row that is owed bytes, and what is for all.</summary>
    private void WriteNote(Batch into, int column, Batch[] outgoing, Batch forAll)
    {
        into.WritePacked(Rank, forAll.Length);
        Span<byte> owed = into.Append(MaskBytes);
        owed.Clear();
        for (int peer = column, row = 0; peer < _lines.Length; peer += _grid.Columns, row++)
        {
            owed[row >> 3] |= (byte)(IsOwed(peer, outgoing) ? 1 << (row & 7) : 0);
        }

        into.Append(forAll.All);
    }

    private void ReadNotes(Batch[] incoming)
    {
        int row = _grid.RowOf(Rank);
        for (_reader.Open(_notes.All); _reader.HasMore;)
        {
            (int origin, long length) = ((int)_reader.ReadPacked(), _reader.ReadPacked());
            if (((_reader.ReadBytes(MaskBytes).Start[row >> 3] >> (row & 7)) & 1) != 0)
            {
                _lines[origin].Listen(incoming[origin]);
            }

            _heard[origin] = _reader.ReadBytes(length);
        }
    }

    /// <summary>One round's traffic with one peer.</summary>
    private sealed class Line(ITransport transport, int peer)
    {
        private readonly Lock _gate = new();
        private Task? _send;
        private Task<long>? _receive;
        private bool _isAbandoned;

        /// <summary>The batch that last left early.</summary>
        public Batch Spare { get; private set; } = new();

        public bool HasSent => _send != null;

        public void Listen(Batch into) => _receive ??= ReceiveAllAsync(into);

        /// <summary>While the link is busy, or after it broke, the batch stays and grows.</summary>
        public void SendEarly(ref Batch batch)
        {
            if (_send is null or { IsCompletedSuccessfully: true })
            {
                (batch, Spare) = (Spare, batch);
                batch.Clear();
                Spare.Write(MoreFollows);
                _send = transport.SendAsync(peer, Spare);
            }
        }

        public void SendLast(Batch batch, long notes)
        {
            batch.Write(notes);
            _send = _send == null ? transport.SendAsync(peer, batch) : SendAfterAsync(_send, batch);
        }

        public void FinishSending()
        {
            _send?.Finish();
            _send = null;
        }

        /// <summary>Waits for the peer's last batch, if one is expected, and moves its notes.</summary>
        public void FinishReceiving(Batch received, Batch? notes)
        {
            if (_receive != null)
            {
                _receive.Finish();
                long start = received.Length - _receive.Result;
                notes?.Append(received.All.Slice(start, _receive.Result));
                received.Truncate(start);
                _receive = null;
            }
        }

        public void Abandon()
        {
            lock (_gate)
            {
                _isAbandoned = true;
            }
        }

        private async Task SendAfterAsync(Task earlier, Batch batch)
        {
            await earlier.ConfigureAwait(false);
            await transport.SendAsync(peer, batch).ConfigureAwait(false);
        }

        private async Task<long> ReceiveAllAsync(Batch into)
        {
            long notes;
            do
            {
                await transport.ReceiveAsync(peer, into).ConfigureAwait(false);
                lock (_gate)
                {
                    ObjectDisposedException.ThrowIf(_isAbandoned, this);
                    notes = MemoryMarshal.Read<long>(into.Slice(into.Length - sizeof(long), sizeof(long)));
                    into.Truncate(into.Length - sizeof(long));
                }
            }
            while (notes == MoreFollows);
            return notes;
        }
    }
}
