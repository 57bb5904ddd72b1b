using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Engine;

/// <summary>
/// The vertices that are awake: a bit each, and a flag for each chunk that has any, so that a quiet superstep looks at flags
/// only. A chunk is also the unit of work, which lets one thread own its words without locks.
/// </summary>
internal sealed class Frontier : IDisposable
{
    private readonly Slots _slots;
    private readonly NativeArray<byte> _chunkIsAwake;
    private readonly NativeArray<byte> _classes;
    private readonly NativeArray<ulong> _classesDrawnFor;

    public Frontier(Slots slots, int threads)
    {
        _slots = slots;
        ChunkShift = Math.Clamp(BitOperations.Log2((uint)(slots.OwnCount / (threads * 32))), 6, 13);
        Awake = Bits.ForCount(slots.OwnCount);
        Retired = Bits.ForCount(slots.OwnCount);
        _chunkIsAwake = new NativeArray<byte>(((slots.OwnCount - 1) >> ChunkShift) + 1);
        _classes = new NativeArray<byte>(Awake.Length * 64);
        _classesDrawnFor = new NativeArray<ulong>(Awake.Length);
        WakeAll();
    }

    public int ChunkShift { get; }

    public int ChunkCount => (int)_chunkIsAwake.Length;

    public NativeArray<ulong> Awake { get; }

    /// <summary>The vertices that only <see cref="WakeAll"/> wakes.</summary>
    public NativeArray<ulong> Retired { get; }

    private ulong LastWordMask => ulong.MaxValue >> (-_slots.OwnCount & 63);

    public void WakeAll()
    {
        Retired.Clear();
        Awake.SetAll(ulong.MaxValue);
        if (Awake.Length > 0)
        {
            Awake[Awake.Length - 1] = LastWordMask;
        }

        FlagAllChunks();
    }

    public void FlagAllChunks() => _chunkIsAwake.SetAll<byte>(1);

    public void ListAwakeChunks(NativeList<int> chunks)
    {
        chunks.Clear();
        Span<byte> flags = _chunkIsAwake.Span;
        for (int chunk = 0, skip; (skip = flags[chunk..].IndexOf((byte)1)) >= 0; chunk++)
        {
            chunks.Add(chunk += skip);
        }
    }

    /// <summary>Lists the chunk's vertices whose turn it is, and puts them to sleep.</summary>
    public int Take(int chunk, in Turn turn, Span<int> vertices)
    {
        int count = 0;
        for ((int word, int end) = WordsOf(chunk); word < end; word++)
        {
            ulong due = Awake[word];
            if (due != 0 && turn.Classes > 1)
            {
                due &= InClass(word, turn);
            }

            Awake[word] ^= due;
            if (due == ulong.MaxValue)
            {
                for (int first = word << 6; first < (word + 1) << 6; first += Octets.Count, count += Octets.Count)
                {
                    (Vector256.Create(first) + Octets.Places).CopyTo(vertices[count..]);
                }

                continue;
            }

            for (; due != 0; due &= due - 1)
            {
                vertices[count++] = (word << 6) + BitOperations.TrailingZeroCount(due);
            }
        }

        return count;
    }

    /// <summary>Updates the chunk's flag after its vertices have run, and returns it.</summary>
    public bool Close(int chunk)
    {
        (int word, int end) = WordsOf(chunk);
        bool any = Awake.Any(word, end);
        _chunkIsAwake[chunk] = any ? (byte)1 : (byte)0;
        return any;
    }

    /// <summary>
    /// Takes in the wake-ups that a lane has noted in the chunks from <paramref name="start"/> to <paramref name="end"/>.
    /// </summary>
    public void Merge(WakeUps woken, int start, int end)
    {
        Span<byte> flags = woken.Chunks.Slice(0, end);
        for (int chunk = start, skip; (skip = flags[chunk..].IndexOf((byte)1)) >= 0; chunk++)
        {
            chunk += skip;
            (flags[chunk], _chunkIsAwake[chunk]) = (0, 1);
            (int word, int last) = WordsOf(chunk);
            Cursor<ulong> awake = Awake.Start;
            (Cursor<ulong> noted, Cursor<ulong> retired) = (woken.Slots.Start, Retired.Start);
            for (int index = word; index < last; index++)
            {
                awake[index] |= noted[index] & ~retired[index];
                noted[index] = 0;
            }

            if (last == Awake.Length)
            {
                // Mirrors share the last word, and they never run here.
                awake[last - 1] &= LastWordMask;
            }
        }
    }

    public void Dispose()
    {
        Awake.Dispose();
        Retired.Dispose();
        _chunkIsAwake.Dispose();
        _classes.Dispose();
        _classesDrawnFor.Dispose();
    }

    private (int Start, int End) WordsOf(int chunk) =>
        (chunk << (ChunkShift - 6), (int)Math.Min(Awake.Length, (chunk + 1L) << (ChunkShift - 6)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong InClass(int word, in Turn turn)
    {
        if (_classesDrawnFor[word] != turn.Draw)
        {
            DrawClasses(word, turn);
        }

        ref byte classes = ref _classes[(long)word << 6];
        var current = Vector128.Create((byte)turn.Class);
        return Vector128.Equals(Vector128.LoadUnsafe(ref classes, 0), current).ExtractMostSignificantBits()
            | ((ulong)Vector128.Equals(Vector128.LoadUnsafe(ref classes, 16), current).ExtractMostSignificantBits() << 16)
            | ((ulong)Vector128.Equals(Vector128.LoadUnsafe(ref classes, 32), current).ExtractMostSignificantBits() << 32)
            | ((ulong)Vector128.Equals(Vector128.LoadUnsafe(ref classes, 48), current).ExtractMostSignificantBits() << 48);
    }

    private void DrawClasses(int word, Turn turn)
    {
        _classesDrawnFor[word] = turn.Draw;
        for (int slot = word << 6, end = Math.Min(_slots.OwnCount, slot + 64); slot < end; slot++)
        {
            _classes[slot] = (byte)turn.ClassOf(_slots.IdOf(slot));
        }
    }
}
