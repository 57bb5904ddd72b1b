namespace BspGraph.Programs.Scores;

/// <summary>How alike two partitions of the same vertices are.</summary>
/// <param name="Nmi">Mutual information over the arithmetic mean of the two entropies.</param>
/// <param name="Ari">The adjusted Rand index (Hubert and Arabie, 1985).</param>
internal readonly record struct PartitionAgreement(double Nmi, double Ari)
{
    /// <summary>Null if either side overlaps. A vertex that is in no community counts as one of its own.</summary>
    public static PartitionAgreement? Of(Cover one, Cover other)
    {
        if (one.Overlaps || other.Overlaps)
        {
            return null;
        }

        (one, other) = (one.Completed(), other.Completed());
        var intersections = new Intersections(other);
        var joint = new SizeSums(one.VertexCount);
        for (int community = 0; community < one.Count; community++)
        {
            foreach (int partner in intersections.With(one.Members(community)))
            {
                joint.Add(intersections[partner]);
            }
        }

        // Equal partitions agree fully, also the trivial ones for which both formulas give 0 / 0.
        if (joint.Count == one.Count && joint.Count == other.Count)
        {
            return new PartitionAgreement(1, 1);
        }

        (SizeSums first, SizeSums second) = (SizeSums.Of(one), SizeSums.Of(other));
        double information = Math.Max(0, first.Entropy + second.Entropy - joint.Entropy);
        Int128 allPairs = (long)one.VertexCount * (one.VertexCount - 1) / 2;
        Int128 chance = (Int128)first.Pairs * second.Pairs;
        return new PartitionAgreement(
            2 * information / (first.Entropy + second.Entropy),
            (double)(2 * (joint.Pairs * allPairs - chance)) / (double)((first.Pairs + second.Pairs) * allPairs - 2 * chance));
    }

    private sealed class SizeSums(int vertices)
    {
        public int Count { get; private set; }

        public long Pairs { get; private set; }

        public double Entropy { get; private set; }

        public static SizeSums Of(Cover partition)
        {
            var sums = new SizeSums(partition.VertexCount);
            for (int community = 0; community < partition.Count; community++)
            {
                sums.Add(partition.Size(community));
            }

            return sums;
        }

        public void Add(int size)
        {
            double share = (double)size / vertices;
            Count++;
            Pairs += (long)size * (size - 1) / 2;
            Entropy -= share * Math.Log(share);
        }
    }
}
