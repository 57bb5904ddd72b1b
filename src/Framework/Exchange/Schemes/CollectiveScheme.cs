namespace BspGraph.Exchange;

/// <summary>Tells every peer the size of its batch, and then moves the batches that are not empty in one all-to-all.</summary>
internal sealed class CollectiveScheme(ITransport transport) : ExchangeScheme
{
    private readonly Notices _sizes = new(transport);

    public override void Exchange(Batch[] outgoing, Batch forAll, Batch[] incoming)
    {
        AppendToEach(transport, outgoing, forAll);
        long[] sizes = _sizes.Swap(peer => outgoing[peer].Length);
        foreach (int peer in transport.Others())
        {
            incoming[peer].Reserve(incoming[peer].Length + sizes[peer]);
        }

        transport.AllToAll(
            peer => outgoing[peer].Length > 0 ? outgoing[peer] : null, peer => sizes[peer] > 0 ? incoming[peer] : null);
    }

    public override void Dispose() => _sizes.Dispose();
}
