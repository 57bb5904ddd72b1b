namespace BspGraph.Exchange;

/// <summary>Sends each peer what it needs, all at once, and starts while the superstep is still computing.</summary>
internal sealed class DirectScheme(ITransport transport) : ExchangeScheme
{
    private const int SmallestEarlyBatch = 64 << 10;
    private const byte Last = 0;
    private const byte MoreFollows = 1;

    private readonly Batch?[] _early = new Batch?[transport.Size];
    private readonly Task?[] _sends = new Task?[transport.Size];
    private readonly Task?[] _receives = new Task?[transport.Size];

    public override bool StreamsWhileComputing => true;

    public override void SendEarly(Batch[] outgoing, Batch[] incoming)
    {
        StartReceiving(incoming);
        for (int peer = 0; peer < transport.Size; peer++)
        {
            if (peer != transport.Rank && outgoing[peer].Length >= SmallestEarlyBatch
                && _sends[peer] is not { IsCompleted: false })
            {
                Finish(ref _sends[peer]);
                Batch ready = outgoing[peer];
                (outgoing[peer], _early[peer]) = (_early[peer] ?? new Batch(), ready);
                outgoing[peer].Clear();
                ready.Write(MoreFollows);
                _sends[peer] = transport.SendAsync(peer, ready);
            }
        }
    }

    public override void Exchange(Batch[] outgoing, Batch sharedWithAll, Batch[] incoming)
    {
        // Receives come first: a send may wait for the peer's receive, and the peer may be waiting for ours.
        StartReceiving(incoming);
        for (int step = 1; step < transport.Size; step++)
        {
            int peer = (transport.Rank + step) % transport.Size;
            Finish(ref _sends[peer]);
            outgoing[peer].Write(Last);
            _sends[peer] = transport.SendAsync(peer, outgoing[peer]);
        }

        for (int peer = 0; peer < transport.Size; peer++)
        {
            Finish(ref _receives[peer]);
            Finish(ref _sends[peer]);
        }
    }

    private static void Finish(ref Task? transfer)
    {
        transfer?.Finish();
        transfer = null;
    }

    private void StartReceiving(Batch[] incoming)
    {
        for (int peer = 0; peer < transport.Size; peer++)
        {
            if (peer != transport.Rank)
            {
                _receives[peer] ??= ReceiveAllAsync(peer, incoming[peer]);
            }
        }
    }

    private async Task ReceiveAllAsync(int peer, Batch into)
    {
        byte marker;
        do
        {
            await transport.ReceiveAsync(peer, into).ConfigureAwait(false);
            marker = into.Slice(into.Length - 1, 1)[0];
            into.Truncate(into.Length - 1);
        }
        while (marker == MoreFollows);
    }
}
