using System.Numerics;
using System.Runtime.CompilerServices;

namespace BspGraph.Memory;

/// <summary>
/// Items on their way from any thread to the one that takes their key's shard, which can then change its keys' entries without a
/// lock: a list for each thread and shard.
/// </summary>
internal sealed class ShardLists<T>(int threads) : LaneLists<T>(threads << BitsFor(threads))
    where T : unmanaged
{
    // 512 neighbouring keys stay together, so that even their bits share no cache line with another shard's.
    private const int StripeBits = 9;
    private const int MostBits = 6;

    private readonly int _bits = BitsFor(threads);

    public int ShardCount => 1 << _bits;

    public int Threads => threads;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ShardOf(int key) => (key >> StripeBits) & ((1 << _bits) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int thread, int key, T item) => this[(thread << _bits) + ShardOf(key)].Add(item);

    /// <summary>What one thread has added to one shard.</summary>
    public NativeList<T> From(int thread, int shard) => this[(thread << _bits) + shard];

    public void ClearShard(int shard)
    {
        for (int thread = 0; thread < threads; thread++)
        {
            From(thread, shard).Clear();
        }
    }

    private static int BitsFor(int threads) =>
        Math.Min(BitOperations.Log2((uint)((2 * threads) - 1)), MostBits);
}
