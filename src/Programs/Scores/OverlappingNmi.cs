namespace BspGraph.Programs.Scores;

/// <summary>
/// The NMI of two covers by McDaid, Greene and Hurley (2011), normalised by the larger entropy. Each community is a yes-or-no
/// variable over the vertices, and is explained by the community of the other cover that tells most about it.
/// </summary>
internal static class OverlappingNmi
{
    public static double Of(Cover one, Cover other)
    {
        int vertices = one.VertexCount;

        // −p log p for every count, since each pair of communities needs four of them.
        double[] terms = new double[vertices + 1];
        for (int count = 1; count < vertices; count++)
        {
            terms[count] = -(double)count / vertices * Math.Log((double)count / vertices);
        }

        (double oneEntropy, double oneExplained) = Explain(one, other, terms);
        (double otherEntropy, double otherExplained) = Explain(other, one, terms);
        double entropy = Math.Max(oneEntropy, otherEntropy);

        // Without entropy, each side has either no communities or only ones that hold every vertex.
        return entropy == 0
            ? (one.CoveredVertices == other.CoveredVertices ? 1 : 0)
            : (oneExplained + otherExplained) / 2 / entropy;
    }

    private static (double Entropy, double Explained) Explain(Cover cover, Cover by, double[] terms)
    {
        int vertices = cover.VertexCount;
        var intersections = new Intersections(by);

        // A disjoint pair passes the test in Information only if it holds half of the vertices, so one of them holds a quarter.
        List<int> all = [.. Enumerable.Range(0, by.Count)];
        List<int> large = all.FindAll(community => 4L * by.Size(community) >= vertices);

        (double entropy, double explained) = (0, 0);
        for (int community = 0; community < cover.Count; community++)
        {
            int size = cover.Size(community);
            double best = 0;
            foreach (int partner in intersections.With(cover.Members(community)).Concat(4L * size >= vertices ? all : large))
            {
                best = Math.Max(best, Information(size, by.Size(partner), intersections[partner], terms));
            }

            entropy += terms[size] + terms[vertices - size];
            explained += best;
        }

        return (entropy, explained);
    }

    // What two communities tell about each other; nothing if one is more like the other's complement.
    private static double Information(int size, int partnerSize, int shared, double[] terms)
    {
        int vertices = terms.Length - 1;
        double agreeing = terms[shared] + terms[vertices - size - partnerSize + shared];
        double differing = terms[size - shared] + terms[partnerSize - shared];
        double partnerEntropy = terms[partnerSize] + terms[vertices - partnerSize];
        return agreeing < differing ? 0 : terms[size] + terms[vertices - size] + (partnerEntropy - agreeing - differing);
    }
}
