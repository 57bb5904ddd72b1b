namespace BspGraph.Exchange;

/// <summary>Counts what a scheme really sends.</summary>
internal sealed class MeteredTransport(ITransport inner) : ITransport
{
    private long _masterBytes;

    public int Rank => inner.Rank;

    public int Size => inner.Size;

    public long[] SentBytes { get; } = new long[inner.Size];

    public long[] SentBatches { get; } = new long[inner.Size];

    public long MasterBytes => Volatile.Read(ref _masterBytes);

    public Task SendAsync(int peer, Batch batch)
    {
        SentBytes[peer] += batch.Length;
        SentBatches[peer]++;
        return inner.SendAsync(peer, batch);
    }

    public Task ReceiveAsync(int peer, Batch into) => inner.ReceiveAsync(peer, into);

    public async Task GatherAtMasterAsync(Batch mine, Batch[] all)
    {
        long before = all.Sum(batch => batch.Length);
        await inner.GatherAtMasterAsync(mine, all).ConfigureAwait(false);
        Interlocked.Add(ref _masterBytes, mine.Length + all.Sum(batch => batch.Length) - before);
    }
}
