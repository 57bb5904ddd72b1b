namespace BspGraph.Exchange;

/// <summary>
/// Moves batches between the ranks of one job; a rank hosts one partition. This is all that differs between an embedded run
/// and a cluster. Batches between two ranks arrive in order, empty ones too. A rank has at most one send and one receive
/// under way per peer, and never addresses itself. A send may wait until the peer receives, which is the back-pressure.
/// </summary>
/// <remarks>
/// When a peer is lost or the job is cancelled, every pending and later call fails, and touches its batch no more.
/// </remarks>
internal interface ITransport
{
    int Rank { get; }

    int Size { get; }

    /// <summary>Completes once <paramref name="batch"/> may be changed again.</summary>
    Task SendAsync(int peer, Batch batch);

    /// <summary>Appends the peer's next batch to <paramref name="into"/>.</summary>
    Task ReceiveAsync(int peer, Batch into);

    /// <summary>
    /// Every rank sends a batch to the master, which hands all of them to every rank: rank r's is appended to
    /// <paramref name="all"/>[r], the caller's own too.
    /// </summary>
    Task GatherAtMasterAsync(Batch mine, Batch[] all);
}
