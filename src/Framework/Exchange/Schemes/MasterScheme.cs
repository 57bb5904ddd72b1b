namespace BspGraph.Exchange;

/// <summary>
/// The master gathers what every rank sends and broadcasts all of it, so ranks never talk to each other. Each picks out what is
/// addressed to it.
/// </summary>
internal sealed class MasterScheme(ITransport transport) : ExchangeScheme
{
    private readonly Batch _mine = new();
    private readonly Batch[] _all = transport.NewBatches();

    public override bool SharesAllPublished => true;

    public override void Exchange(Batch[] outgoing, Batch forAll, Batch[] incoming)
    {
        Parcel.Pack(_mine, transport, outgoing, forAll);
        Array.ForEach(_all, parcel => parcel.Clear());
        transport.GatherAtMasterAsync(_mine, _all).GetAwaiter().GetResult();
        foreach (int origin in transport.Others())
        {
            int hops = (transport.Rank - origin + transport.Size) % transport.Size;
            Parcel.Deliver(_all[origin], hops, incoming[origin]);
        }
    }

    public override void Dispose() => Array.ForEach([_mine, .. _all], batch => batch.Dispose());
}
