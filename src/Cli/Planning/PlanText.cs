namespace BspGraph.Cli.Planning;

/// <summary>A plan for a person to read.</summary>
internal static class PlanText
{
    public const string EstimateNote =
        "This is an estimate from the counts alone, for vertices of equal degree placed by hash. "
        + "A real graph has fewer mirrors and a worse balance.";

    public static string Describe(Plan plan)
    {
        Premises premises = plan.Premises;
        string heading = TextLayout.Wrap(
            $"{Quantity.Graph(plan.Facts)}, on {Quantity.Count(premises.Workers, "worker", "workers")}.\n"
            + (plan.IsEstimate ? EstimateNote + "\n" : "")
            + $"For a superstep in which every vertex publishes {premises.ValueBytes} bytes, "
            + $"with {premises.Network.LatencyMs:G4} ms of latency, {premises.Network.MsPerMib:G4} ms per MiB "
            + $"and {premises.NsPerEdge:G4} ns per edge:",
            0);
        return $"""
            {heading}

            {Partitioners(plan)}

            {Schemes(plan)}

            Recommended: {FlagsOf(plan.Recommended)}
            {TextLayout.Wrap(Reason(plan), 0)}
            """;
    }

    public static string Reason(Plan plan)
    {
        if (plan.Premises.Workers == 1)
        {
            return "One worker has no mirrors and sends nothing, so neither choice matters.";
        }

        Candidate best = plan.Recommended;
        string reason = $"A superstep takes about {Brief.Time(best.SuperstepSeconds)}: "
            + $"{Brief.Time(best.ComputeSeconds)} to compute and {Brief.Time(best.Cheapest.OverlappedSeconds)} "
            + $"to move {Quantity.Bytes(best.Cheapest.Bytes)}.";
        if (plan.Candidates.Count > 1 && plan.Default is { } usual)
        {
            reason += best == usual
                ? $" No partitioner is more than 5% faster than {usual.Partitioner}, the default."
                : Against(best, usual);
        }

        if (best.Costs.Where(cost => cost != best.Cheapest).MinBy(cost => cost.OverlappedSeconds) is { } next)
        {
            reason += $" No scheme clearly beats {best.Cheapest.Scheme} when all links work at once; "
                + $"the next is {next.Scheme}, with {Brief.Time(next.OverlappedSeconds)}.";
        }

        return reason;
    }

    private static string FlagsOf(Candidate candidate) =>
        (candidate.Partitioner == PlannedPartitions.Given ? "--partition FILE" : $"--partitioner {candidate.Partitioner}")
        + $" --scheme {candidate.Cheapest.Scheme}";

    private static string Against(Candidate best, Candidate usual)
    {
        string reason = $" With {usual.Partitioner}, the default, it would take {Brief.Time(usual.SuperstepSeconds)}: "
            + $"that has {Quantity.Count(usual.Spread.Mirrors)} mirrors against {Quantity.Count(best.Spread.Mirrors)}, "
            + $"and a balance of {usual.Spread.Balance:F2} against {best.Spread.Balance:F2}.";
        double supersteps = (best.PartitionSeconds - usual.PartitionSeconds) / (usual.SuperstepSeconds - best.SuperstepSeconds);
        return supersteps < 2 ? reason : reason
            + $" Partitioning took {Quantity.Seconds(best.PartitionSeconds)} here, which {supersteps:N0} supersteps "
            + "would repay; --save-partition keeps the result for later runs.";
    }

    private static string Partitioners(Plan plan)
    {
        string[] IfDomains(string cell) => plan.Premises.Domains.Count > 0 ? [cell] : [];

        return TextLayout.Table(
        [
            ["partitioner", "mirrors", .. IfDomains("weighted volume"), "balance", "memory per worker", "compute"],
            .. plan.Candidates.Select(string[] (candidate) =>
            [
                candidate.Partitioner,
                Quantity.Count(candidate.Spread.Mirrors),
                .. IfDomains($"{candidate.WeightedVolume:N0}"),
                $"{candidate.Spread.Balance:F2}",
                Quantity.Bytes(candidate.PeakBytes),
                Brief.Time(candidate.ComputeSeconds),
            ]),
        ]);
    }

    private static string Schemes(Plan plan) => TextLayout.Table(
        [
            ["partitioner", "scheme", "bytes", "classic model", "links at once"],
            .. plan.Candidates.SelectMany(candidate => candidate.Costs.Select(string[] (cost, index) =>
            [
                index == 0 ? candidate.Partitioner : "",
                cost.Scheme,
                Quantity.Bytes(cost.Bytes),
                Brief.Time(cost.Seconds),
                Brief.Time(cost.OverlappedSeconds),
            ])),
        ],
        textColumns: 2);
}
