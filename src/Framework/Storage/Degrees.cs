using System.Numerics;
using System.Runtime.Intrinsics;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>The weighted out-degrees of a rank's vertices, and what one pass over the rows learns besides.</summary>
internal sealed class Degrees : IDisposable
{
    private readonly Rows _rows;

    public Degrees(Rows rows, bool directed, ThreadTeam team)
    {
        _rows = rows;
        long loops = 0;
        team.ForRows(rows.Offsets, (_, start, end) => Interlocked.Add(ref loops, CountLoops(start, end)));
        (Loops, Heaviest) = (loops, rows.Weights == null ? 1 : 0);
        if (rows.Weights != null || loops > 0)
        {
            Weighted = new NativeArray<double>(rows.Count);
            team.ForRows(rows.Offsets, (_, start, end) => Weigh(start, end, directed));
        }
    }

    public long Loops { get; }

    /// <summary>Whether some weight is no whole number, so that the order of a sum could matter.</summary>
    public bool HasFractions { get; private set; }

    /// <summary>The greatest magnitude of a weight.</summary>
    public double Heaviest { get; private set; }

    /// <summary>Null where the length of the row is the answer. In an undirected graph a loop counts twice.</summary>
    public NativeArray<double>? Weighted { get; }

    public void Dispose() => Weighted?.Dispose();

    private long CountLoops(int start, int end)
    {
        (Cursor<long> offsets, Cursor<int> targets, long loops) = (_rows.Offsets.Start, _rows.Targets.Start, 0);
        for (int vertex = start; vertex < end; vertex++)
        {
            for (long arc = offsets[vertex], last = offsets[vertex + 1]; arc < last; arc += Octets.Count)
            {
                Vector256<int> isLoop = Vector256.Equals(targets.Load(arc), Vector256.Create(vertex));
                loops += BitOperations.PopCount((isLoop & Octets.First((int)(last - arc))).ExtractMostSignificantBits());
            }
        }

        return loops;
    }

    private void Weigh(int start, int end, bool directed)
    {
        (bool fractions, double heaviest) = (false, 0);
        for (int vertex = start; vertex < end; vertex++)
        {
            Span<double> weights = _rows.WeightsOf(vertex);
            double sum = weights.IsEmpty ? _rows.DegreeOf(vertex) : 0;
            foreach (double weight in weights)
            {
                sum += weight;
                fractions |= weight != Math.Floor(weight);
                heaviest = double.MaxNative(heaviest, Math.Abs(weight));
            }

            int loop = directed ? -1 : _rows.TargetsOf(vertex).IndexOf(vertex);
            Weighted![vertex] = loop < 0 ? sum : sum + (weights.IsEmpty ? 1 : weights[loop]);
        }

        lock (Weighted!)
        {
            (HasFractions, Heaviest) = (HasFractions || fractions, Math.Max(Heaviest, heaviest));
        }
    }
}
