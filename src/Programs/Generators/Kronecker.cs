namespace BspGraph.Programs.Generators;

/// <summary>
/// The Graph500 Kronecker graph. Each edge picks a quadrant of the adjacency matrix once for every bit of an id, with the odds
/// 0.57, 0.19, 0.19 and 0.05. Loops are left out; repeated pairs become one edge as the graph loads.
/// </summary>
internal sealed class Kronecker : GraphGenerator
{
    private const uint TopLeft = (uint)(0.57 * uint.MaxValue);
    private const uint Top = (uint)(0.76 * uint.MaxValue);
    private const uint TopAndBottomLeft = (uint)(0.95 * uint.MaxValue);

    private readonly int _scale;
    private readonly int _edgeFactor;
    private readonly IdScramble _ids;

    public Kronecker(GeneratorSettings settings)
        : base(settings)
    {
        _scale = (int)(settings.Integer("scale", 1, 42) ?? throw settings.Missing("scale", "16"));
        _edgeFactor = (int)(settings.Integer("edge-factor", 1, 4096) ?? 16);
        Weighted = settings.Choice("weights", "none", "uniform") == "uniform";
        _ids = new IdScramble(1L << _scale, Seed);
    }

    private protected override bool Weighted { get; }

    // A piece is one vertex and its share of the draws, whose edges may lie anywhere.
    private protected override long Pieces => 1L << _scale;

    public override (long Vertices, long Edges)? EstimateSize() => (Pieces, Pieces * _edgeFactor);

    private protected override void Generate(Interval pieces, EdgeSink sink)
    {
        for (long piece = pieces.Start; piece < pieces.End; piece++)
        {
            sink.AddVertex(piece);
            var random = new SplitMix(Seed, Draw.Edges, piece);
            for (int edge = 0; edge < _edgeFactor; edge++)
            {
                (long row, long column) = DrawCell(ref random);
                double weight = random.NextFraction();
                if (row != column)
                {
                    sink.AddEdge(_ids[row], _ids[column], Weighted ? weight : 1);
                }
            }
        }
    }

    private (long Row, long Column) DrawCell(ref SplitMix random)
    {
        (long row, long column, ulong bits) = (0, 0, 0);
        for (int level = 0; level < _scale; level++)
        {
            bits = (level & 1) == 0 ? random.Next() : bits >> 32;
            long bottom = Reaches((uint)bits, Top);
            row = 2 * row + bottom;
            column = 2 * column + (Reaches((uint)bits, TopLeft) ^ bottom ^ Reaches((uint)bits, TopAndBottomLeft));
        }

        return (row, column);
    }

    // 1 or 0 without a branch, which would be mispredicted at every other level.
    private static long Reaches(uint draw, uint bound) => (bound - 1L - draw) >>> 63;
}
