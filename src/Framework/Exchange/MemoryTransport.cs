using System.Threading.Channels;

namespace BspGraph.Exchange;

/// <summary>Joins ranks that live in one process.</summary>
internal sealed class MemoryTransport : ITransport
{
    // By sender and receiver. A gather through the master has lanes of its own, so that it cannot overtake a batch.
    private readonly Channel<Batch>[,] _direct;
    private readonly Channel<Batch>[,] _gathered;
    private readonly CancellationToken _cancellation;

    private MemoryTransport(int rank, Channel<Batch>[,] direct, Channel<Batch>[,] gathered, CancellationToken cancellation) =>
        (Rank, _direct, _gathered, _cancellation) = (rank, direct, gathered, cancellation);

    public int Rank { get; }

    public int Size => _direct.GetLength(0);

    public static ITransport[] Connect(int size, CancellationToken cancellation)
    {
        (Channel<Batch>[,] direct, Channel<Batch>[,] gathered) = (Mesh(size), Mesh(size));
        return [.. Enumerable.Range(0, size).Select(rank => new MemoryTransport(rank, direct, gathered, cancellation))];
    }

    public Task SendAsync(int peer, Batch batch) => PostAsync(_direct[Rank, peer], batch);

    public Task ReceiveAsync(int peer, Batch into) => CollectAsync(_direct[peer, Rank], into);

    public Task GatherAtMasterAsync(Batch mine, Batch[] all) => Task.WhenAll(Enumerable.Range(0, Size).SelectMany(rank =>
        new[] { PostAsync(_gathered[Rank, rank], mine), CollectAsync(_gathered[rank, Rank], all[rank]) }));

    private static Channel<Batch>[,] Mesh(int size)
    {
        var mesh = new Channel<Batch>[size, size];
        var options = new BoundedChannelOptions(1) { AllowSynchronousContinuations = true };
        for (int pair = 0; pair < size * size; pair++)
        {
            mesh[pair / size, pair % size] = System.Threading.Channels.Channel.CreateBounded<Batch>(options);
        }

        return mesh;
    }

    private Task PostAsync(Channel<Batch> lane, Batch batch)
    {
        var copy = new Batch();
        copy.Append(batch, 0, batch.Length);
        return lane.Writer.WriteAsync(copy, _cancellation).AsTask();
    }

    private async Task CollectAsync(Channel<Batch> lane, Batch into)
    {
        using Batch copy = await lane.Reader.ReadAsync(_cancellation).ConfigureAwait(false);
        into.Append(copy, 0, copy.Length);
    }
}
