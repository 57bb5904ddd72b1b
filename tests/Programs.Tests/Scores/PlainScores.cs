namespace BspGraph.Programs.Tests.Scores;

/// <summary>The scores as their papers write them, over all pairs of vertices or communities.</summary>
internal static class PlainScores
{
    /// <summary>In the matrix, a loop stands on the diagonal with twice its weight.</summary>
    public static double Modularity(double[,] matrix, List<HashSet<int>> cover)
    {
        int[] all = [.. Enumerable.Range(0, matrix.GetLength(0))];
        double total = Weight(matrix, all, all);
        List<HashSet<int>> whole = Completed(cover, all);
        int Shares(int vertex) => whole.Count(community => community.Contains(vertex));
        double Term(int u, int v) =>
            (matrix[u, v] - Weight(matrix, [u], all) * Weight(matrix, [v], all) / total) / Shares(u) / Shares(v);
        return total == 0 ? 0 : whole.Sum(community => community.Sum(u => community.Sum(v => Term(u, v)))) / total;
    }

    public static double Coverage(double[,] matrix, List<HashSet<int>> cover)
    {
        int[] all = [.. Enumerable.Range(0, matrix.GetLength(0))];
        double covered =
            all.Sum(u => all.Where(v => cover.Any(set => set.Contains(u) && set.Contains(v))).Sum(v => matrix[u, v]));
        return covered == 0 ? 0 : covered / Weight(matrix, all, all);
    }

    public static double Conductance(double[,] matrix, HashSet<int> community)
    {
        int[] all = [.. Enumerable.Range(0, matrix.GetLength(0))];
        int[] rest = [.. all.Except(community)];
        double cut = Weight(matrix, community, rest);
        return cut == 0 ? 0 : cut / Math.Min(Weight(matrix, community, all), Weight(matrix, rest, all));
    }

    public static bool IsConnected(double[,] matrix, HashSet<int> community)
    {
        HashSet<int> reached = [community.First()];
        foreach (int _ in community)
        {
            reached.UnionWith([.. community.Where(vertex => reached.Any(other => matrix[vertex, other] > 0))]);
        }

        return reached.Count == community.Count;
    }

    public static double Nmi(List<HashSet<int>> one, List<HashSet<int>> other, int n)
    {
        double information = one.Sum(x => other.Where(x.Overlaps).Sum(y =>
        {
            double shared = x.Intersect(y).Count();
            return shared / n * Math.Log2(shared * n / x.Count / y.Count);
        }));
        double entropy = one.Concat(other).Sum(set => H(set.Count, n)) / 2;
        return entropy == 0 ? 1 : information / entropy;
    }

    public static double Ari(List<HashSet<int>> one, List<HashSet<int>> other, int[] vertices)
    {
        var pairs = (
            from u in vertices
            from v in vertices
            where u < v
            select (one.Any(x => x.Contains(u) && x.Contains(v)), other.Any(y => y.Contains(u) && y.Contains(v)))).ToList();
        double Count(bool inOne, bool inOther) => pairs.Count(pair => pair == (inOne, inOther));
        (double a, double b, double c, double d) =
            (Count(true, true), Count(true, false), Count(false, true), Count(false, false));
        return b + c == 0 ? 1 : 2 * (a * d - b * c) / ((a + b) * (b + d) + (a + c) * (c + d));
    }

    /// <summary>NaN where neither cover has entropy.</summary>
    public static double OverlappingNmi(List<HashSet<int>> one, List<HashSet<int>> other, int n)
    {
        double Entropy(HashSet<int> set) => H(set.Count, n) + H(n - set.Count, n);
        double Conditional(HashSet<int> x, HashSet<int> y)
        {
            (double a, double b) = (H(n - x.Union(y).Count(), n), H(y.Except(x).Count(), n));
            (double c, double d) = (H(x.Except(y).Count(), n), H(x.Intersect(y).Count(), n));
            return a + d >= b + c ? a + b + c + d - Entropy(y) : Entropy(x);
        }

        double Gain(List<HashSet<int>> xs, List<HashSet<int>> ys) =>
            xs.Sum(x => Entropy(x) - ys.Select(y => Conditional(x, y)).Append(Entropy(x)).Min());
        return (Gain(one, other) + Gain(other, one)) / 2 / Math.Max(one.Sum(Entropy), other.Sum(Entropy));
    }

    public static (double Precision, double Recall, double F1) BestMatch(HashSet<int> truth, List<HashSet<int>> found) =>
        found.Where(truth.Overlaps)
            .Select(set => (Shared: (double)set.Intersect(truth).Count(), Size: set.Count))
            .Select(
                match => (match.Shared / match.Size, match.Shared / truth.Count, 2 * match.Shared / (match.Size + truth.Count)))
            .OrderBy(match => match.Item3).ThenBy(match => match.Item1).LastOrDefault();

    public static List<HashSet<int>> Completed(List<HashSet<int>> cover, int[] vertices) =>
        [.. cover, .. vertices.Where(vertex => !cover.Any(set => set.Contains(vertex))).Select(
            vertex => new HashSet<int> { vertex })];

    private static double H(int count, int n) => count == 0 ? 0 : -(double)count / n * Math.Log2((double)count / n);

    private static double Weight(double[,] matrix, IEnumerable<int> rows, IEnumerable<int> columns) =>
        rows.Sum(row => columns.Sum(column => matrix[row, column]));
}
