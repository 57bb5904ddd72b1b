using BspGraph.Jobs;

namespace BspGraph.Cli.Planning;

/// <summary>A link as the cost model sees it: a batch takes the latency, plus a time for each of its bytes.</summary>
internal readonly record struct Network(double LatencyMs, double MsPerMib)
{
    private const double Mib = 1 << 20;

    /// <summary>An ordinary cloud network, of about 8 Gbit/s.</summary>
    public static Network Cloud => new(0.35, 1.05);

    public double SecondsFor(double latencies, double bytes) => ((latencies * LatencyMs) + (bytes / Mib * MsPerMib)) / 1000;

    /// <summary>
    /// The least-squares fit of 2 (latency + length × time per byte) to round trips. Errors count relative to each trip's time,
    /// or the noise of the long trips would swamp the latency.
    /// </summary>
    public static Network Fit(IReadOnlyCollection<RoundTrip> trips)
    {
        double Sum(Func<double, double, double> term) =>
            trips.Sum(trip => term(trip.Bytes / Mib, trip.Seconds * 500) / (trip.Seconds * trip.Seconds));

        double weight = Sum((_, _) => 1);
        (double meanMib, double meanMs) = (Sum((mib, _) => mib) / weight, Sum((_, ms) => ms) / weight);
        double slope =
            Math.Max(0, Sum((mib, ms) => (mib - meanMib) * (ms - meanMs)) / Sum((mib, _) => (mib - meanMib) * (mib - meanMib)));
        return new Network(Math.Max(0, meanMs - (slope * meanMib)), slope);
    }
}
