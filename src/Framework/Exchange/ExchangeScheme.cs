namespace BspGraph.Exchange;

/// <summary>A way to move one round of batches between all ranks. A scheme changes the traffic, never the result.</summary>
internal abstract class ExchangeScheme
{
    /// <summary>
    /// Whether every published value goes to every rank, once in the shared batch, and not to each of its mirrors.
    /// </summary>
    public virtual bool SharesAllPublished => false;

    /// <summary>Whether <see cref="SendEarly"/> does anything.</summary>
    public virtual bool StreamsWhileComputing => false;

    /// <summary>May start sending what a superstep has produced so far, and leave empty batches in its place.</summary>
    public virtual void SendEarly(Batch[] outgoing, Batch[] incoming)
    {
    }

    /// <summary>
    /// For every other rank r, appends to <paramref name="incoming"/>[r] the batch that r addressed to this rank, and then r's
    /// <paramref name="sharedWithAll"/>, which is empty unless <see cref="SharesAllPublished"/>. The entries for this rank itself
    /// are left alone. The other outgoing batches may be changed.
    /// </summary>
    public abstract void Exchange(Batch[] outgoing, Batch sharedWithAll, Batch[] incoming);
}
