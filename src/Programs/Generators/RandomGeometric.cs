namespace BspGraph.Programs.Generators;

/// <summary>
/// miniVite's random geometric graph (Ghosh and others, 2018): points in the unit square, joined when they are close. The square
/// is cut into strips of equally many points, each at least as high as the radius, so a thread holds three strips at a time and a
/// range of ids borders only two others.
/// </summary>
internal sealed class RandomGeometric : GraphGenerator
{
    // A small, dense graph may have fewer free pairs than extra edges were asked for.
    private const int DrawsPerExtraEdge = 20;

    private readonly long _vertices;
    private readonly double _extraShare;
    private readonly bool _usesLcg;
    private readonly int _strips;
    private readonly ulong _weightKey;

    public RandomGeometric(GeneratorSettings settings)
        : base(settings)
    {
        long n = _vertices = settings.Integer("n", 1, 1L << 40) ?? throw settings.Missing("n", "65536");
        Radius = settings.Number("degree", 0, 10_000) is { } degree
            ? Math.Sqrt(degree / (Math.PI * n))
            : (Math.Sqrt(Math.Log(n) / (Math.PI * n)) + Math.Sqrt(2.0736 / n)) / 2;
        _extraShare = (settings.Number("extra", 0, 1000) ?? 0) / 100;
        Weighted = settings.Choice("weights", "none", "euclidean") == "euclidean";
        _usesLcg = settings.Choice("rng", "splitmix", "lcg") == "lcg";
        if (_usesLcg && n >= 1L << 30)
        {
            throw settings.Error("rng=lcg repeats itself before 2^30 points. Leave it out for a graph of this size.");
        }

        _strips = (int)Math.Clamp(1 / Radius, 1, Math.Sqrt(n));
        _weightKey = new SplitMix(Seed, Draw.Weights, 0).Next();
    }

    public double Radius { get; }

    private protected override bool Weighted { get; }

    private protected override long Pieces => _strips;

    public override (long Vertices, long Edges)? EstimateSize() =>
        (_vertices, (long)(Math.Min(1, Math.PI * Radius * Radius) * _vertices * _vertices / 2 * (1 + _extraShare)));

    /// <summary>The strip with that number from the bottom; an empty one beyond the square.</summary>
    public Strip DrawStrip(long strip)
    {
        Interval ids = strip >= 0 && strip < _strips ? new Interval(0, _vertices).Part(strip, _strips) : default;
        var lcg = new MinimalStandard(Seed, 2 * ids.Start);
        var random = new SplitMix(Seed, Draw.Points, strip);
        var points = new Point[ids.Length];
        foreach (ref Point point in points.AsSpan())
        {
            (double x, double y) = _usesLcg
                ? (lcg.NextFraction(), lcg.NextFraction())
                : (random.NextFraction(), random.NextFraction());
            point = new Point(x, (strip + y) / _strips);
        }

        return new Strip(ids, points, _strips);
    }

    private protected override void Generate(Interval pieces, EdgeSink sink)
    {
        Strip below = DrawStrip(pieces.Start - 1);
        Strip own = DrawStrip(pieces.Start);
        var extraPairs = new HashSet<(long, long)>();
        for (long strip = pieces.Start; strip < pieces.End; strip++)
        {
            Strip above = DrawStrip(strip + 1);
            long edges = JoinNearPoints(own, above, sink);
            var random = new SplitMix(Seed, Draw.Edges, strip);
            AddExtraEdges(random.Round(edges * _extraShare), own, [below, own, above], ref random, extraPairs, sink);
            (below, own) = (own, above);
        }
    }

    private long JoinNearPoints(Strip own, Strip above, EdgeSink sink)
    {
        long edges = 0;
        for (int index = 0; index < own.Points.Length; index++)
        {
            Point point = own.Points[index];
            long id = own.Ids.Start + index;
            int added =
                Join(id, point, own, (index + 1, own.Near(point).End), sink) + Join(id, point, above, above.Near(point), sink);
            if (added == 0)
            {
                sink.AddVertex(id);
            }

            edges += added;
        }

        return edges;
    }

    private int Join(long id, Point point, Strip strip, (int Start, int End) candidates, EdgeSink sink)
    {
        (Point[] points, long firstId, double reach, bool weighted) = (strip.Points, strip.Ids.Start, Radius * Radius, Weighted);
        int added = 0;
        for (int other = candidates.Start; other < candidates.End; other++)
        {
            double squared = point.SquaredDistance(points[other]);
            if (squared <= reach)
            {
                sink.AddEdge(id, firstId + other, weighted ? Math.Sqrt(squared) : 1);
                added++;
            }
        }

        return added;
    }

    private void AddExtraEdges(
        long count, Strip own, ReadOnlySpan<Strip> inReach, ref SplitMix random, HashSet<(long, long)> pairs, EdgeSink sink)
    {
        // A vertex draws only from the half of the ids that follows its own, round the circle. No other strip can then draw the
        // same pair, and repeats are kept out without a word between workers.
        long choices = (_vertices - 1) / 2;
        pairs.Clear();
        for (long draws = choices == 0 ? 0 : count * DrawsPerExtraEdge; draws > 0 && pairs.Count < count; draws--)
        {
            int index = random.Below(own.Points.Length);
            long source = own.Ids.Start + index;
            long target = (source + 1 + random.Below(choices)) % _vertices;
            if (!IsNear(own.Points[index], target, inReach) && pairs.Add((source, target)))
            {
                ulong hash = SplitMix.Mix(SplitMix.Mix(_weightKey + (ulong)source) + (ulong)target);
                sink.AddEdge(source, target, Weighted ? SplitMix.Fraction(hash) : 1);
            }
        }
    }

    private bool IsNear(Point point, long id, ReadOnlySpan<Strip> strips)
    {
        foreach (Strip strip in strips)
        {
            if (strip.Ids.Contains(id))
            {
                return point.SquaredDistance(strip.Points[id - strip.Ids.Start]) <= Radius * Radius;
            }
        }

        return false;
    }
}
