namespace BspGraph.Exchange;

/// <summary>A way to move one round of batches between all ranks. A scheme changes the traffic, never the result.</summary>
internal abstract class ExchangeScheme : IDisposable
{
    /// <summary>Whether every published value goes to every rank, once for all, and not to each of its mirrors.</summary>
    public virtual bool SharesAllPublished => false;

    /// <summary>
    /// May start sending a part of the round's bytes, and leave an empty batch in its place. Any thread may call it.
    /// <paramref name="incoming"/> is the batch that <see cref="Exchange"/> will get for that peer.
    /// </summary>
    public virtual void SendEarly(int peer, ref Batch batch, Batch incoming)
    {
    }

    /// <summary>
    /// For every other rank r, appends to <paramref name="incoming"/>[r] what r addressed to this rank, and then r's
    /// <paramref name="forAll"/>. The entries for this rank itself are left alone. The other outgoing batches may be changed.
    /// </summary>
    public abstract void Exchange(Batch[] outgoing, Batch forAll, Batch[] incoming);

    /// <summary>Returns the memory of large rounds.</summary>
    public virtual void ReleaseBatches()
    {
    }

    /// <summary>Gives up in the middle of a round. Once this returns, only the transport may still touch a batch.</summary>
    public virtual void Abandon()
    {
    }

    public abstract void Dispose();

    /// <summary>For a scheme that sends every peer a batch of its own.</summary>
    protected static void AppendToEach(ITransport transport, Batch[] outgoing, Batch forAll)
    {
        foreach (int peer in transport.Others())
        {
            outgoing[peer].Append(forAll.All);
        }
    }
}
