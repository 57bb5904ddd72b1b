using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Engine;

/// <summary>
/// The vertices that are awake: a bit each, and a flag for each chunk that has any, so that a quiet superstep looks at flags
/// only.
/// </summary>
internal sealed class Frontier : IDisposable
{
    private readonly Slots _slots;
    private readonly Pieces _pieces;
    private readonly WakeUps[] _wakeUps;
    private readonly NativeArray<byte> _chunkIsAwake;
    private readonly NativeArray<byte> _classes;
    private readonly NativeArray<ulong> _classesDrawnFor;

    public Frontier(Partition partition, int threads)
    {
        Slots slots = _slots = partition.Slots;
        ChunkShift = Math.Clamp(BitOperations.Log2((uint)(slots.OwnCount / (threads * 32))), 6, 13);
        (_pieces, _wakeUps) = (new Pieces(partition, ChunkShift, threads), WakeUps.ForThreads(threads, slots.Count, ChunkShift));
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

    public WakeUps WakeUpsOf(int thread) => _wakeUps[thread % _wakeUps.Length];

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

    /// <summary>The own vertices of a word that have not retired.</summary>
    public ulong ListeningIn(int word) => ~Retired[word] & (word == Awake.Length - 1 ? LastWordMask : ulong.MaxValue);

    /// <summary>Wakes vertices at a barrier, on a thread that has the word to itself.</summary>
    public void Wake(int word, ulong vertices)
    {
        if ((vertices &= ListeningIn(word)) != 0)
        {
            Awake[word] |= vertices;
            Flag(word);
        }
    }

    /// <summary>Lists the pieces of the flagged chunks, and takes the flags down until <see cref="Close"/>.</summary>
    public void ListAwakePieces(NativeList<int> pieces)
    {
        pieces.Clear();
        Span<byte> flags = _chunkIsAwake.Span;
        for (int chunk = 0, skip; (skip = flags[chunk..].IndexOf((byte)1)) >= 0; chunk++)
        {
            flags[chunk += skip] = 0;
            for ((int piece, int end) = _pieces.In(chunk); piece < end; piece++)
            {
                pieces.Add(piece);
            }
        }
    }

    public int SlotsIn(int piece) => (_pieces.WordsOf(piece).End - _pieces.WordsOf(piece).Start) << 6;

    /// <summary>Lists the piece's vertices whose turn it is, and puts them to sleep.</summary>
    public int Take(int piece, in Turn turn, Span<int> vertices)
    {
        int count = 0;
        for ((int word, int end) = _pieces.WordsOf(piece); word < end; word++)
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

    /// <summary>After the piece's vertices have run, flags its chunk if any is awake, and tells whether.</summary>
    public bool Close(int piece)
    {
        (int word, int end) = _pieces.WordsOf(piece);
        bool any = Awake.Any(word, end);
        if (any)
        {
            Flag(word);
        }

        return any;
    }

    /// <summary>Takes in the wake-ups of the chunks from <paramref name="start"/> to <paramref name="end"/>.</summary>
    public void MergeWakeUps(int start, int end)
    {
        foreach (WakeUps woken in _wakeUps)
        {
            Merge(woken, start, end);
        }
    }

    public void Dispose()
    {
        _pieces.Dispose();
        Array.ForEach(_wakeUps, woken => woken.Dispose());
        Awake.Dispose();
        Retired.Dispose();
        _chunkIsAwake.Dispose();
        _classes.Dispose();
        _classesDrawnFor.Dispose();
    }

    private void Flag(int word) => _chunkIsAwake[word >> (ChunkShift - 6)] = 1;

    private void Merge(WakeUps woken, int start, int end)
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
