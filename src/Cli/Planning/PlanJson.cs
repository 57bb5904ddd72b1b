using System.Text.Json;

namespace BspGraph.Cli.Planning;

/// <summary>A plan's summary. Keys that a run's summary has too mean the same, but count one superstep.</summary>
internal static class PlanJson
{
    public static void Write(Utf8JsonWriter json, Plan plan)
    {
        Candidate best = plan.Recommended;
        SummaryJson.WriteGraph(json, plan.Facts);
        json.WriteBoolean("estimate", plan.IsEstimate);
        json.WriteNumber("workers", plan.Premises.Workers);
        WriteNetwork(json, plan.Premises.Network);
        json.WriteNumber("value_bytes", plan.Premises.ValueBytes);
        json.WriteNumber("ns_per_edge", plan.Premises.NsPerEdge);
        json.WriteStartObject("recommended");
        json.WriteString("partitioner", best.Partitioner);
        json.WriteString("scheme", best.Cheapest.Scheme);
        json.WriteNumber("superstep_seconds", best.SuperstepSeconds);
        json.WriteString("reason", PlanText.Reason(plan));
        json.WriteEndObject();
        SummaryJson.WriteObjects(json, "partitioners", plan.Candidates, WriteCandidate);
        SummaryJson.WriteObjects(
            json, "per_worker", Enumerable.Range(0, plan.Premises.Workers), (json, worker) => WriteWorker(json, best, worker));
        SummaryJson.WriteRemarks(json, Remarks.With(plan.Facts, plan.IsEstimate ? [PlanText.EstimateNote] : []));
    }

    public static void WriteNetwork(Utf8JsonWriter json, Network network)
    {
        json.WriteNumber("latency_ms", network.LatencyMs);
        json.WriteNumber("ms_per_mib", network.MsPerMib);
    }

    private static void WriteCandidate(Utf8JsonWriter json, Candidate candidate)
    {
        json.WriteString("partitioner", candidate.Partitioner);
        json.WriteNumber("mirrors", candidate.Spread.Mirrors);
        json.WriteNumber("weighted_volume", candidate.WeightedVolume);
        json.WriteNumber("balance", candidate.Spread.Balance);
        json.WriteNumber("peak_bytes", candidate.PeakBytes);
        json.WriteNumber("compute_seconds", candidate.ComputeSeconds);
        SummaryJson.WriteSeconds(json, "partition_seconds", candidate.PartitionSeconds);
        SummaryJson.WriteObjects(json, "schemes", candidate.Costs, static (json, cost) =>
        {
            json.WriteString("scheme", cost.Scheme);
            json.WriteNumber("network_bytes", cost.Bytes);
            json.WriteNumber("seconds", cost.Seconds);
            json.WriteNumber("overlapped_seconds", cost.OverlappedSeconds);
        });
    }

    private static void WriteWorker(Utf8JsonWriter json, Candidate candidate, int worker)
    {
        (Share share, string scheme) = (candidate.Spread.Shares[worker], candidate.Cheapest.Scheme);
        json.WriteNumber("vertices", share.Vertices);
        json.WriteNumber("edges", share.Edges);
        json.WriteNumber("mirrors", share.Mirrors);
        json.WriteNumber("peak_bytes", candidate.PeakBytesOf(worker));

        // On one line, since 1,024 workers make a million entries.
        IEnumerable<long> sent =
            Enumerable.Range(0, candidate.Spread.Workers).Select(peer => candidate.Model.SentBytes(scheme, worker, peer));
        json.WritePropertyName("sent_bytes");
        json.WriteRawValue($"[{string.Join(", ", sent)}]");
        json.WriteNumber("master_bytes", candidate.Model.MasterBytes(scheme, worker));
    }
}
