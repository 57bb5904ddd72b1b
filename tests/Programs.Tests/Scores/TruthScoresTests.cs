using BspGraph.Programs.Scores;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests.Scores;

public sealed class TruthScoresTests
{
    private const double Tolerance = 1e-10;

    // The expected values are scikit-learn 1.2.1's normalized_mutual_info_score and adjusted_rand_score.
    [Fact]
    public void Partitions_ScoreAsInScikitLearn()
    {
        AssertScores(60, v => v / 10, v => v * v / 97 % 7, 0.2882186543947231, 0.1496649571369745);
        AssertScores(60, v => v / 10, v => 0, 0, 0);
        AssertScores(60, v => v, v => v % 2, 0.28956590122791576, 0);
        AssertScores(60, v => v % 3, v => v % 4, 0, -0.04240282685512368);
        AssertScores(60, v => 0, v => 5, 1, 1);
        AssertScores(60, v => v, v => -v, 1, 1);
    }

    [Fact]
    public void TensOfThousandsOfCommunitiesOnBothSides_ScoreAsInScikitLearn() =>
        AssertScores(100_000, v => v / 4, v => (v + 1) / 5, 0.9525592260116158, 0.5714204079370202);

    [Fact]
    public void CoverAgainstItself_ScoresOne()
    {
        Cover cover = Covers.Of(6, [0, 1, 2], [2, 3, 4]);

        TruthScores scores = TruthScores.Of(cover, cover);

        Assert.Null(scores.Partition);
        Assert.Equal(1, scores.OverlappingNmi, Tolerance);
        Assert.Equal((1, 1, 1), (scores.Precision, scores.Recall, scores.F1));
    }

    [Fact]
    public void CoversOfDifferentVertices_ScoreBetweenZeroAndOne()
    {
        (Cover both, Cover first) = (Covers.Of(6, [0, 1, 2], [2, 3, 4]), Covers.Of(6, [[0, 1, 2]]));

        Assert.InRange(TruthScores.Of(both, first).OverlappingNmi, 0.1, 0.9);
        Assert.InRange(TruthScores.Of(first, both).OverlappingNmi, 0.1, 0.9);
    }

    [Fact]
    public void RepeatedMembership_CountsOnce() => Assert.False(Covers.Of(3, [0, 1, 1], [2]).Overlaps);

    [Fact]
    public void SmallCommunityBesideAHugeOne_CountsInOverlappingNmiThoughDisjoint()
    {
        List<HashSet<int>> small = [[99]], huge = [[.. Enumerable.Range(0, 70)]];
        double expected = PlainScores.OverlappingNmi(small, huge, 100);

        Assert.True(expected > 0);
        Assert.Equal(expected, OverlappingNmi.Of(Covers.Of(100, small), Covers.Of(100, huge)), Tolerance);
    }

    [Fact]
    public void AnyTwoCovers_ScoreAsThePlainFormulasOverTheCoveredVertices()
    {
        const int N = 37;
        Gen.Select(Covers.Any(N), Covers.Any(N).Where(truth => truth.Count > 1)).Check(1000, (all, truth) =>
        {
            int[] covered = [.. truth.SelectMany(set => set).Distinct()];
            List<HashSet<int>> found = [.. all.Select(set => set.Intersect(covered).ToHashSet()).Where(set => set.Count > 0)];

            TruthScores scores = TruthScores.Of(Covers.Of(N, all), Covers.Of(N, truth));

            var matches = truth.Select(set => PlainScores.BestMatch(set, found));
            Assert.Equal(matches, scores.Matches.Select(match => (match.Precision, match.Recall, match.F1)));
            double overlappingNmi = PlainScores.OverlappingNmi(found, truth, covered.Length);
            Assert.True(double.IsNaN(overlappingNmi) || Math.Abs(overlappingNmi - scores.OverlappingNmi) < Tolerance);
            List<HashSet<int>> whole = PlainScores.Completed(found, covered);
            Assert.Equal(whole.Concat(truth).Sum(set => set.Count) == 2 * covered.Length, scores.Partition.HasValue);
            if (scores.Partition is { } partition)
            {
                Assert.Equal(PlainScores.Nmi(whole, truth, covered.Length), partition.Nmi, Tolerance);
                Assert.Equal(PlainScores.Ari(whole, truth, covered), partition.Ari, Tolerance);
            }
        });
    }

    private static void AssertScores(int vertices, Func<int, int> found, Func<int, int> truth, double nmi, double ari)
    {
        PartitionAgreement scores = TruthScores.Of(Covers.By(vertices, found), Covers.By(vertices, truth)).Partition!.Value;

        Assert.Equal(nmi, scores.Nmi, Tolerance);
        Assert.Equal(ari, scores.Ari, Tolerance);
    }
}
