using BspGraph.Exchange;

namespace BspGraph.Cli.Planning;

/// <summary>What a scheme costs in one superstep.</summary>
/// <param name="Scheme">Its name.</param>
/// <param name="Bytes">Between all processes, as a run's <c>network_bytes</c> counts them.</param>
/// <param name="Seconds">By the classic formulas, in which only the ring's workers send at the same time.</param>
/// <param name="OverlappedSeconds">
/// If all links work at once, as on a switched network, so that the busiest one sets the time.
/// </param>
internal sealed record SchemeCost(string Scheme, long Bytes, double Seconds, double OverlappedSeconds);

/// <summary>
/// The traffic and time of a superstep in which every vertex with an out-edge publishes a new value, as in PageRank.
/// </summary>
/// <param name="spread">The graph on its workers.</param>
/// <param name="network">The dearest link.</param>
/// <param name="valueBytes">The size of a published value.</param>
/// <param name="relativeCost">For two workers, their link's time per byte over the dearest link's.</param>
internal sealed class CostModel(Spread spread, Network network, int valueBytes, Func<int, int, double> relativeCost)
{
    // A chunk's header, the round's tag, the worker's status, and two exact sums such as PageRank's.
    private const int AnnouncementBytes = 76;

    // A value travels behind its vertex's slot. A chunk's header, a batch's end, a size, a fence and a length are one word.
    private const int SlotBytes = sizeof(int);
    private const int WordBytes = sizeof(long);

    private readonly int _workers = spread.Workers;
    private readonly GridNotes _notes = new(spread.Workers, AnnouncementBytes);
    private readonly long _allParcels = spread.Shares.Sum(share => ParcelBytes(share, valueBytes));

    private IEnumerable<int> Workers => Enumerable.Range(0, _workers);

    public SchemeCost CostOf(string scheme)
    {
        long bytes = Workers.Sum(from => MasterBytes(scheme, from) + Workers.Sum(to => SentBytes(scheme, from, to)));
        (double classic, double overlapped) = _workers == 1 ? (0, 0) : scheme switch
        {
            "direct" => (InTurn(scheme, _notes.Hops), AtOnce(scheme, _notes.Hops)),
            "pairwise" => (InTurn(scheme, latencies: _workers - 1), InRounds()),
            "collective" or "one-sided" => (InTurn(scheme, latencies: 2), AtOnce(scheme, latencies: 2)),
            "ring" => (RoundTheRing((double)_allParcels / _workers), RoundTheRing(Workers.Max(ParcelBytes))),
            "master" => (network.SecondsFor(2 * _workers, bytes), network.SecondsFor(2, bytes)),
            _ => throw new ArgumentOutOfRangeException(nameof(scheme), scheme, "The cost model lacks this scheme."),
        };
        return new SchemeCost(scheme, bytes, classic, overlapped);
    }

    public long SentBytes(string scheme, int from, int to) => from == to ? 0 : scheme switch
    {
        "master" => 0,
        "ring" => to == (from + 1) % _workers ? _allParcels - ParcelBytes(to) : 0,
        "direct" => ChunkBytes(spread.Values[from, to], valueBytes) + _notes.BytesBetween(from, to) is var bytes and > 0
            ? bytes + WordBytes
            : 0,
        "pairwise" => ChunkBytes(spread.Values[from, to], valueBytes) + AnnouncementBytes,
        _ => SentBytes("pairwise", from, to) + WordBytes,
    };

    /// <summary>What goes up from the worker to the master, and down again.</summary>
    public long MasterBytes(string scheme, int worker) =>
        scheme == "master" && _workers > 1 ? ParcelBytes(worker) + _allParcels : 0;

    /// <summary>
    /// What the worker holds in batches at the barrier. Chunks are unpacked where they arrive, so only a window or a parcel is a
    /// second copy. Under <c>direct</c> it is less if the links keep up, since full batches leave early.
    /// </summary>
    public long BufferedBytes(string scheme, int worker) => _workers == 1 ? 0 : scheme switch
    {
        "ring" => ParcelBytes(worker) + (2 * Workers.Max(ParcelBytes)) + _allParcels,
        "master" => 2 * (ParcelBytes(worker) + _allParcels),
        _ => Workers.Sum(peer =>
            SentBytes(scheme, worker, peer) + ((scheme == "one-sided" ? 2 : 1) * SentBytes(scheme, peer, worker))),
    };

    private static long ChunkBytes(long values, int valueBytes)
    {
        long recordBytes = SlotBytes + (long)valueBytes;
        long perChunk = (Chunk.FullBytes - WordBytes + recordBytes - 1) / recordBytes;
        return (values * recordBytes) + ((values + perChunk - 1) / perChunk * WordBytes);
    }

    private static long ParcelBytes(Share share, int valueBytes) =>
        WordBytes + AnnouncementBytes + ChunkBytes(share.Publishers, valueBytes);

    private long ParcelBytes(int worker) => ParcelBytes(spread.Shares[worker], valueBytes);

    private double Load(string scheme, int from, int to) => SentBytes(scheme, from, to) * relativeCost(from, to);

    private double InTurn(string scheme, int latencies) =>
        Workers.Sum(from => network.SecondsFor(latencies, Workers.Sum(to => Load(scheme, from, to))));

    private double AtOnce(string scheme, int latencies) => network.SecondsFor(latencies, Workers.Max(worker =>
        Math.Max(Workers.Sum(peer => Load(scheme, worker, peer)), Workers.Sum(peer => Load(scheme, peer, worker)))));

    private double InRounds() => Enumerable.Range(0, PairwiseScheme.RoundsFor(_workers))
        .Select(round => Workers.Max(worker => Load("pairwise", worker, PairwiseScheme.PartnerOf(worker, round, _workers))))
        .Sum(busiest => network.SecondsFor(1, busiest));

    private double RoundTheRing(double parcelBytes) => (_workers - 1) * network.SecondsFor(1, parcelBytes);
}
