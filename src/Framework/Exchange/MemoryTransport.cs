namespace BspGraph.Exchange;

/// <summary>
/// Joins ranks that live in one process. Whichever end comes second copies the batch, so nothing is held between.
/// </summary>
internal sealed class MemoryTransport : ITransport
{
    // By sender and receiver. A gather through the master has lanes of its own, so that it cannot overtake a batch.
    private readonly Lane[,] _direct;
    private readonly Lane[,] _gathered;

    private MemoryTransport(int rank, Lane[,] direct, Lane[,] gathered) => (Rank, _direct, _gathered) = (rank, direct, gathered);

    public int Rank { get; }

    public int Size => _direct.GetLength(0);

    public static ITransport[] Connect(int size, CancellationToken cancellation)
    {
        (Lane[,] direct, Lane[,] gathered) = (Mesh(size, cancellation), Mesh(size, cancellation));
        return [.. Enumerable.Range(0, size).Select(rank => new MemoryTransport(rank, direct, gathered))];
    }

    public Task SendAsync(int peer, Batch batch) => _direct[Rank, peer].MeetAsync(batch, sends: true);

    public Task ReceiveAsync(int peer, Batch into) => _direct[peer, Rank].MeetAsync(into, sends: false);

    public Task GatherAtMasterAsync(Batch mine, Batch[] all) => Task.WhenAll(Enumerable.Range(0, Size).SelectMany(rank =>
        new[] { _gathered[Rank, rank].MeetAsync(mine, sends: true), _gathered[rank, Rank].MeetAsync(all[rank], sends: false) }));

    private static Lane[,] Mesh(int size, CancellationToken cancellation)
    {
        var mesh = new Lane[size, size];
        for (int pair = 0; pair < size * size; pair++)
        {
            mesh[pair / size, pair % size] = new Lane(cancellation);
        }

        cancellation.Register(() =>
        {
            foreach (Lane lane in mesh)
            {
                lane.Cancel();
            }
        });
        return mesh;
    }

    private sealed class Lane(CancellationToken cancellation)
    {
        private readonly Lock _gate = new();
        private (Batch Batch, TaskCompletionSource Done)? _waiting;

        public Task MeetAsync(Batch batch, bool sends)
        {
            TaskCompletionSource other;
            lock (_gate)
            {
                if (cancellation.IsCancellationRequested)
                {
                    return Task.FromCanceled(cancellation);
                }

                if (_waiting is not var (waiting, done))
                {
                    _waiting = (batch, new TaskCompletionSource());
                    return _waiting.Value.Done.Task;
                }

                (sends ? waiting : batch).Append((sends ? batch : waiting).All);
                (other, _waiting) = (done, null);
            }

            other.SetResult();
            return Task.CompletedTask;
        }

        public void Cancel()
        {
            TaskCompletionSource? done;
            lock (_gate)
            {
                (done, _waiting) = (_waiting?.Done, null);
            }

            done?.SetCanceled(cancellation);
        }
    }
}
