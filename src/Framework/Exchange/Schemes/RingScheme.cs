namespace BspGraph.Exchange;

/// <summary>
/// Passes every rank's published values round a ring in N − 1 steps, so that a rank only ever sends to the next. What is
/// addressed to one rank rides along, and gets off there.
/// </summary>
internal sealed class RingScheme(ITransport transport) : ExchangeScheme
{
    private Batch _leaving = new();
    private Batch _arriving = new();

    public override bool SharesAllPublished => true;

    public override void Exchange(Batch[] outgoing, Batch forAll, Batch[] incoming)
    {
        (int rank, int size) = (transport.Rank, transport.Size);
        Parcel.Pack(_leaving, transport, outgoing, forAll);
        for (int step = 1; step < size; step++)
        {
            _arriving.Clear();
            transport.SendAndReceive((rank + 1) % size, _leaving, (rank + size - 1) % size, _arriving);
            Parcel.Deliver(_arriving, hops: step, incoming[(rank + size - step) % size]);
            (_leaving, _arriving) = (_arriving, _leaving);
        }
    }

    public override void Dispose() => Array.ForEach([_leaving, _arriving], batch => batch.Dispose());
}
