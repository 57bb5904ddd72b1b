namespace BspGraph.Exchange;

/// <summary>Swaps batches with one partner at a time, in the rounds of a round-robin tournament.</summary>
internal sealed class PairwiseScheme(ITransport transport) : ExchangeScheme
{
    /// <summary>
    /// An odd number of ranks takes one round more than each has partners, since one rank sits out every round.
    /// </summary>
    public static int RoundsFor(int ranks) => ranks % 2 == 0 ? ranks - 1 : ranks;

    /// <summary>The rank's partner in a round, or the rank itself if it sits out.</summary>
    public static int PartnerOf(int rank, int round, int ranks)
    {
        // Partners add up to twice the round, which leaves the rank with the round's own number over. A last, even rank takes it.
        int rounds = RoundsFor(ranks);
        return rank == rounds ? round : rank == round && rounds < ranks ? rounds : ((2 * round) + rounds - rank) % rounds;
    }

    public override void Exchange(Batch[] outgoing, Batch forAll, Batch[] incoming)
    {
        AppendToEach(transport, outgoing, forAll);
        for (int round = 0; round < RoundsFor(transport.Size); round++)
        {
            int partner = PartnerOf(transport.Rank, round, transport.Size);
            if (partner != transport.Rank)
            {
                transport.SendAndReceive(partner, outgoing[partner], partner, incoming[partner]);
            }
        }
    }

    public override void Dispose()
    {
    }
}
