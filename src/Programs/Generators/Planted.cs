using System.Runtime.InteropServices;

namespace BspGraph.Programs.Generators;

/// <summary>
/// A graph with known communities, after the LFR benchmark (Lancichinetti, Fortunato and Radicchi, 2008): degrees and community
/// sizes follow power laws, and the share <c>mixing</c> of the edges runs between communities.
/// </summary>
/// <remarks>
/// The vertices form blocks of whole communities. Within a block a vertex has a slot, and the slot fixes its degree, the same in
/// every block. So an edge can find its far end in proportion to degree without knowing anything of the far block.
/// </remarks>
internal sealed class Planted : GraphGenerator
{
    // Ends the search for an outside partner in a graph that is nearly one community.
    private const int DrawsPerEdge = 16;

    private readonly Interval _vertices;
    private readonly double _mixing;
    private readonly PowerLaw _degrees;
    private readonly PowerLaw _sizes;
    private readonly IdScramble _ids;

    public Planted(GeneratorSettings settings)
        : base(settings)
    {
        long n = settings.Integer("n", 2, int.MaxValue) ?? throw settings.Missing("n", "20000");
        _mixing = settings.Number("mixing", 0, 1) ?? 0.3;
        double degree = settings.Number("degree", 1, Math.Min(n - 1, 1000)) ?? Math.Clamp(n / 10.0, 1, 20);
        long? givenMaxSize = settings.Integer("max-size", 2, Math.Min(n, 100_000));
        long minSize = settings.Integer("min-size", 2, givenMaxSize ?? Math.Min(n, 100_000))
            ?? Math.Clamp((long)degree, 2, givenMaxSize ?? n);
        long maxSize = givenMaxSize ?? Math.Min(n, Math.Max(2 * minSize, Math.Min(n / 20, 1000)));
        double maxDegree = settings.Number("max-degree", degree, Math.Min(n - 1, 100_000))
            ?? Math.Clamp(maxSize / 2.0, degree, 10 * degree);
        if (degree * (1 - _mixing) > maxSize - 1)
        {
            throw settings.Error(
                $"communities of at most {maxSize} vertices cannot hold that degree. Raise max-size or lower degree.");
        }

        _vertices = new Interval(0, n);
        _degrees = PowerLaw.WithMean(degree, maxDegree, settings.Number("degree-exponent", 2, 5) ?? 2.5);
        _sizes = new PowerLaw(minSize, maxSize, settings.Number("size-exponent", 1, 5) ?? 1.5);
        _ids = new IdScramble(n, Seed);
        Pieces = Math.Max(1, n / Math.Max(8192, 8 * maxSize));
    }

    private protected override bool Weighted => false;

    private protected override long Pieces { get; }

    public override (long Vertices, long Edges)? EstimateSize() =>
        (_vertices.Length, (long)(_vertices.Length * _degrees.Mean / 2));

    public override int[] PlantedCommunities()
    {
        double[] degrees = SlotDegrees();
        int[] labels = new int[_vertices.Length];
        int label = 0;
        for (long block = 0; block < Pieces; block++)
        {
            foreach (List<int> members in Layout(block, degrees).Communities)
            {
                long start = _vertices.Part(block, Pieces).Start;
                members.ForEach(slot => labels[_ids[start + slot]] = label);
                label++;
            }
        }

        return labels;
    }

    private protected override void Generate(Interval pieces, EdgeSink sink)
    {
        double[] degrees = SlotDegrees();
        int[] stubs = [.. degrees.SelectMany((degree, slot) => Enumerable.Repeat(slot, (int)Math.Round(degree)))];
        long[] blockStarts = [.. Enumerable.Range(0, (int)Pieces + 1).Select(block => _vertices.Part(block, Pieces).Start)];
        for (long block = pieces.Start; block < pieces.End; block++)
        {
            PlantedBlock layout = Layout(block, degrees);
            var random = new SplitMix(Seed, Draw.Edges, block);
            foreach (List<int> members in layout.Communities)
            {
                JoinInside(blockStarts[block], members, layout, ref random, sink);
            }

            JoinOutside(block, blockStarts, layout, degrees, stubs, ref random, sink);
        }
    }

    // Falling, for the slots of the largest block.
    private double[] SlotDegrees()
    {
        int slots = (int)((_vertices.Length + Pieces - 1) / Pieces);
        return [.. Enumerable.Range(0, slots).Select(slot => _degrees.Quantile(1 - (slot + 0.5) / slots))];
    }

    private PlantedBlock Layout(long block, double[] degrees) => new(
        degrees.AsSpan(0, (int)_vertices.Part(block, Pieces).Length),
        1 - _mixing,
        _sizes,
        new SplitMix(Seed, Draw.Communities, block));

    private void JoinInside(long blockStart, List<int> members, PlantedBlock layout, ref SplitMix random, EdgeSink sink)
    {
        var stubs = new List<int>();
        foreach (int slot in members)
        {
            sink.AddVertex(_ids[blockStart + slot]);
            stubs.AddRange(Enumerable.Repeat(slot, layout.InsideDegrees[slot]));
        }

        foreach ((int one, int other) in ConfigurationModel.Join(CollectionsMarshal.AsSpan(stubs), members, ref random))
        {
            sink.AddEdge(_ids[blockStart + one], _ids[blockStart + other]);
        }
    }

    // A vertex draws all its outside partners, and keeps the edges to those that come after it: the others are theirs to draw.
    private void JoinOutside(
        long block, long[] blockStarts, PlantedBlock layout, double[] degrees, int[] stubs, ref SplitMix random, EdgeSink sink)
    {
        var partners = new HashSet<long>();
        for (int slot = 0; slot < layout.CommunityOf.Length; slot++)
        {
            long position = blockStarts[block] + slot;
            long wanted = random.Round(degrees[slot] * _mixing);
            partners.Clear();
            for (long draws = wanted * DrawsPerEdge; draws > 0 && partners.Count < wanted; draws--)
            {
                long farBlock = random.Below(Pieces);
                int farSlot = stubs[random.Below(stubs.Length)];
                long partner = blockStarts[farBlock] + farSlot;
                bool isOutside = partner < blockStarts[farBlock + 1]
                    && (farBlock != block || layout.CommunityOf[farSlot] != layout.CommunityOf[slot]);
                if (isOutside && partners.Add(partner) && partner > position)
                {
                    sink.AddEdge(_ids[position], _ids[partner]);
                }
            }
        }
    }
}
