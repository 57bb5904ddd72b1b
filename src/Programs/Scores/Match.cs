namespace BspGraph.Programs.Scores;

/// <summary>How well a community is matched by the one that is most like it.</summary>
/// <param name="Precision">The share of the match that lies in the community.</param>
/// <param name="Recall">The share of the community that lies in the match.</param>
/// <param name="F1">Their harmonic mean.</param>
internal readonly record struct Match(double Precision, double Recall, double F1)
{
    /// <summary>
    /// For each wanted community, the candidate with the best F1; on a tie the smaller. All 0 where none shares a vertex.
    /// </summary>
    public static Match[] Best(Cover wanted, Cover candidates)
    {
        var intersections = new Intersections(candidates);
        var matches = new Match[wanted.Count];
        for (int community = 0; community < wanted.Count; community++)
        {
            ref Match best = ref matches[community];
            int size = wanted.Size(community);
            foreach (int candidate in intersections.With(wanted.Members(community)))
            {
                (double shared, double candidateSize) = (intersections[candidate], candidates.Size(candidate));
                var match = new Match(shared / candidateSize, shared / size, 2 * shared / (size + candidateSize));
                if (match.F1 > best.F1 || (match.F1 == best.F1 && match.Precision > best.Precision))
                {
                    best = match;
                }
            }
        }

        return matches;
    }
}
