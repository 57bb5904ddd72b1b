using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Levels;

/// <summary>One thread's scratch for adding up arcs by target, and the sorted rows that it has finished.</summary>
internal sealed class RowSummer<TSum>(int targets) : IDisposable
    where TSum : unmanaged
{
    public const int LongestRun = 1024;

    private readonly NativeArray<int> _run = new(LongestRun + Octets.Count);
    private readonly NativeArray<TSum> _sums = new(targets);
    private readonly NativeArray<byte> _isUnseen = Unseen(targets + 16);
    private readonly NativeArray<int> _seen = new(targets + 1L);

    public NativeList<int> Targets { get; } = new();

    public NativeList<TSum> Sums { get; } = new();

    public OpenRow Open() => new(_sums.Start, _isUnseen.Start, _seen.Start, _run.Start);

    /// <summary>Appends the row that has <paramref name="count"/> targets, and clears the scratch.</summary>
    public void Close(int count)
    {
        Span<int> row = Targets.Append(count);
        if (count > targets / 96)
        {
            ListSeen(row);
        }
        else
        {
            _seen.Slice(0, count).CopyTo(row);
            RowSort.SortDistinct(row, spare: _seen.Slice(0, count));
        }

        Span<TSum> sums = Sums.Append(count);
        for (int index = 0; index < row.Length; index++)
        {
            (sums[index], _sums[row[index]], _isUnseen[row[index]]) = (_sums[row[index]], default, 1);
        }
    }

    public void Dispose()
    {
        _run.Dispose();
        _sums.Dispose();
        _isUnseen.Dispose();
        _seen.Dispose();
        Targets.Dispose();
        Sums.Dispose();
    }

    private static NativeArray<byte> Unseen(int length)
    {
        var flags = new NativeArray<byte>(length);
        flags.SetAll<byte>(1);
        return flags;
    }

    // For a long row, reading the flags in order is quicker than sorting.
    private void ListSeen(Span<int> row)
    {
        Cursor<byte> flags = _isUnseen.Start;
        for (int first = 0, count = 0; count < row.Length; first += 16)
        {
            uint seen = Vector128.Equals(Vector128.LoadUnsafe(ref flags[first]), Vector128<byte>.Zero)
                .ExtractMostSignificantBits();
            for (; seen != 0; seen &= seen - 1)
            {
                row[count++] = first + BitOperations.TrailingZeroCount(seen);
            }
        }
    }

    public readonly struct OpenRow(Cursor<TSum> sums, Cursor<byte> isUnseen, Cursor<int> seen, Cursor<int> run)
    {
        /// <summary>Room for the caller's next arcs.</summary>
        public Cursor<int> Run => run;

        /// <summary>Returns the new number of targets.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Add<TSums>(TSums codec, int target, TSum amount, int count)
            where TSums : struct, IWeightSums<TSum>
        {
            sums[target] = codec.Add(sums[target], amount);
            seen[count] = target;
            count += isUnseen[target];
            isUnseen[target] = 0;
            return count;
        }
    }
}
