namespace BspGraph.Programs.Scores;

/// <summary>How well communities match known ones, over the vertices that the known ones cover.</summary>
/// <param name="Partition">NMI and ARI; null if either side overlaps there.</param>
/// <param name="OverlappingNmi">See <see cref="Scores.OverlappingNmi"/>.</param>
/// <param name="Matches">The best match of each true community.</param>
internal sealed record TruthScores(PartitionAgreement? Partition, double OverlappingNmi, IReadOnlyList<Match> Matches)
{
    public double Precision => Matches.Average(match => match.Precision);

    public double Recall => Matches.Average(match => match.Recall);

    public double F1 => Matches.Average(match => match.F1);

    /// <param name="found">The communities to judge.</param>
    /// <param name="truth">At least one community, over the same vertices.</param>
    public static TruthScores Of(Cover found, Cover truth)
    {
        (Cover foundThere, Cover known) = (found.Within(truth), truth.Within(truth));

        // Among its own members a lone community carries no information; what it knows is who is outside it.
        double overlappingNmi = truth.Count == 1
            ? Scores.OverlappingNmi.Of(found, truth)
            : Scores.OverlappingNmi.Of(foundThere, known);
        return new TruthScores(PartitionAgreement.Of(foundThere, known), overlappingNmi, Match.Best(known, foundThere));
    }
}
