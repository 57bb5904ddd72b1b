using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Comparing;

/// <summary>What a reader of the table could miss.</summary>
internal static class Caveats
{
    private const double GiantShare = 0.5;
    private const double UncoveredShare = 0.05;
    private const double WeakModularity = 0.3;
    private const double LowStability = 0.7;

    /// <summary>How many times more or fewer communities than the truth is worth a word.</summary>
    private const double CountFactor = 2;

    public static List<string> Warnings(Comparison comparison)
    {
        List<string?> warnings =
            [comparison.Truth?.Warning, .. comparison.Contenders.SelectMany(contender => Of(contender, comparison))];
        double best = comparison.Contenders.Max(contender => contender.MedianOf(run => run.Scores.Structure.Modularity));
        if (best < WeakModularity)
        {
            warnings.Add(
                $"The best modularity is {Brief.Score(best)}. Random graphs reach as much, so the communities may mean little.");
        }

        return [.. warnings.OfType<string>()];
    }

    public static List<string> Notes(Comparison comparison) =>
        [.. (comparison.Truth?.TruthNotes() ?? []).Append(comparison.FluidCount?.Sentence).OfType<string>()];

    private static IEnumerable<string> Of(Contender contender, Comparison comparison)
    {
        // The typical run comes first, so that it gives the figures where it has the trouble too.
        var troubles = contender.Runs.OrderBy(run => !ReferenceEquals(run, contender.Typical))
            .SelectMany(run => Troubles(run, comparison.Truth?.Cover, comparison.Facts.Vertices));
        foreach (var same in troubles.GroupBy(trouble => trouble.Kind, trouble => trouble.Text))
        {
            string which = same.Count() == comparison.Runs ? "" : $", with {same.Count()} of {comparison.Runs} seeds,";
            yield return $"{contender.Name}{which} {same.First()}";
        }

        if (contender.Stability is < LowStability and double stability)
        {
            yield return $"{contender.Name} changes much with the seed: its runs agree to {Brief.Score(stability)}.";
        }
    }

    private static IEnumerable<(string Kind, string Text)> Troubles(ScoredRun run, Cover? truth, long vertices)
    {
        StructureScores found = run.Scores.Structure;
        if (!run.Report.Converged)
        {
            yield return ("cap", "did not converge: a cap ended it.");
        }

        // A giant is no fault where the truth has one too.
        bool isGiant = found.LargestShare > GiantShare && found.LargestSize > 1.25 * (truth?.FallingSizes()[0] ?? 0);
        if (isGiant)
        {
            yield return ("giant", $"puts {Brief.Percent(found.LargestShare)} of the vertices into one giant community.");
        }

        if (found.Disconnected > 0)
        {
            string count = Quantity.Count(found.Disconnected, "community that is", "communities that are");
            yield return ("disconnected", $"returns {count} not connected.");
        }

        if (found.MedianSize == 1)
        {
            yield return ("singles", "leaves most of its communities at a single vertex.");
        }

        if (1 - (double)run.Scores.CoveredVertices / vertices is > UncoveredShare and double share)
        {
            yield return ("uncovered", $"leaves {Brief.Percent(share)} of the vertices in no community.");
        }

        if (truth is not null && truth.CoveredVertices == vertices)
        {
            string counts = $"{Quantity.Count(found.Sizes.Count)} for {Quantity.Count(truth.Count)} true ones";
            if (!isGiant && found.Sizes.Count * CountFactor < truth.Count)
            {
                yield return ("few", $"finds too few communities: {counts}.");
            }
            else if (found.Sizes.Count > truth.Count * CountFactor)
            {
                yield return ("many", $"finds too many communities: {counts}. F1 judges only the best matches.");
            }
        }
    }
}
