using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>
/// Gives each of a set of ids its position in sorted order. Ids that lie close together are a bitmap with running counts, which
/// stays in cache; scattered ones are a hash table. Add the ids, seal the set, then look them up.
/// </summary>
internal sealed class IdSet : IDisposable
{
    private const int MostBitsPerId = 32;

    // One that fits the cache may be much emptier.
    private const int SmallBitmap = 1 << 21;

    private readonly long _least;
    private readonly ulong _span;
    private readonly long _mentions;
    private readonly NativeArray<ulong>? _bits;
    private readonly NativeArray<int>? _before;
    private readonly IdMap? _map;

    /// <summary>
    /// Makes room for up to <paramref name="mentions"/> ids from <paramref name="least"/> to <paramref name="most"/>.
    /// </summary>
    public IdSet(long least, long most, long mentions)
    {
        _mentions = mentions;
        (_least, _span) = mentions == 0 ? (0, 0) : (least, (ulong)(most - least));
        if (_span <= (ulong)Math.Max(mentions * MostBitsPerId, Math.Min(mentions * 256, SmallBitmap)) + 65_536)
        {
            _bits = Bits.ForCount((long)_span + 1);
            _before = new NativeArray<int>(_bits.Length);
        }
        else
        {
            _map = new IdMap();
        }
    }

    public int Count { get; private set; }

    /// <summary>Whether the ids have no gaps, so that a position is the id less <see cref="Least"/>.</summary>
    public bool IsContiguous { get; private set; }

    public long Least => _least;

    /// <summary>How many threads may each fill a bitmap of their own, within 4 bytes per mention.</summary>
    public long AffordableCopies => _bits == null ? 1 : Math.Max(1, _mentions / 2 / _bits.Length);

    /// <summary>A sealed set of the ids, which may repeat.</summary>
    public static IdSet Of(ReadOnlySpan<long> ids)
    {
        (long least, long most) = RangeOf(ids);
        var set = new IdSet(least, most, ids.Length);
        set.AddAll(ids);
        set.Seal();
        return set;
    }

    public static IdSet Of(NativeArray<long> ids, ThreadTeam team)
    {
        (long least, long most) = (long.MaxValue, long.MinValue);
        team.ForRanges((int)ids.Length, (_, start, end) =>
        {
            (long low, long high) = RangeOf(ids.Slice(start, end - start));
            lock (ids)
            {
                (least, most) = (Math.Min(least, low), Math.Max(most, high));
            }
        });
        var set = new IdSet(least, most, ids.Length);
        set.Fill((int)ids.Length, team, (share, start, end) => share.AddAll(ids.Slice(start, end - start)));
        return set;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long id)
    {
        if (_bits != null)
        {
            _bits.Set(id - _least);
        }
        else
        {
            _map!.Set(id, 0);
        }
    }

    /// <summary>An empty set over the same stretch of ids.</summary>
    public IdSet NewAlike() => new(_least, _least + (long)_span, _mentions);

    public void AddAll(ReadOnlySpan<uint> ids)
    {
        if (_bits == null)
        {
            foreach (uint id in ids)
            {
                _map!.Set(id, 0);
            }

            return;
        }

        (Cursor<ulong> words, long least) = (_bits.Start, _least);
        foreach (uint id in ids)
        {
            words[(id - least) >> 6] |= 1UL << (int)(id - least);
        }
    }

    /// <summary>Adds a bitmap from <see cref="NewAlike"/>.</summary>
    public void AddAll(IdSet others) => _bits!.Or(others._bits!);

    /// <summary>Has threads add stretches of some items, (start, end), each to a set of its own, and seals their union.</summary>
    public void Fill(int items, ThreadTeam team, Action<IdSet, int, int> add)
    {
        IdSet[] shares = team.ForStretches(items, Share, most: AffordableCopies);
        foreach (IdSet share in shares.AsSpan(1))
        {
            AddAll(share);
            share.Dispose();
        }

        Seal();

        IdSet Share(int start, int end)
        {
            IdSet share = start == 0 ? this : NewAlike();
            add(share, start, end);
            return share;
        }
    }

    public void Seal()
    {
        if (_map != null)
        {
            Count = _map.Count;
            using NativeArray<long> ids = ToArray();
            for (int position = 0; position < Count; position++)
            {
                _map.Set(ids[position], position);
            }

            return;
        }

        long count = 0;
        for (long word = 0; word < _bits!.Length; word++)
        {
            _before![word] = (int)count;
            count += BitOperations.PopCount(_bits[word]);
        }

        Count = count <= Array.MaxLength
            ? (int)count
            : throw new InputException(
                $"One worker would hold {count} vertices and mirrors; the limit is 2^31. Use more workers.");
        IsContiguous = (ulong)count == _span + 1;
    }

    /// <summary>The id's position, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionOf(long id)
    {
        long offset = id - _least;
        if ((ulong)offset > _span)
        {
            return -1;
        }

        if (IsContiguous)
        {
            return (int)offset;
        }

        if (_bits == null)
        {
            return _map!.Find(id);
        }

        ulong word = _bits[offset >> 6];
        ulong bit = 1UL << (int)offset;
        return (word & bit) == 0 ? -1 : _before![offset >> 6] + BitOperations.PopCount(word & (bit - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchPositionOf(long id)
    {
        if (_bits != null && !IsContiguous)
        {
            _bits.PrefetchBit(id - _least);
            _before!.Prefetch((id - _least) >> 6);
        }
    }

    /// <summary>The ids in order.</summary>
    public NativeArray<long> ToArray()
    {
        var ids = new NativeArray<long>(Count);
        if (_map != null)
        {
            _map.CopyIds(ids.Span);
            RadixSort.Sort(ids.Span);
            return ids;
        }

        int count = 0;
        for (long word = 0; word < _bits!.Length; word++)
        {
            for (ulong rest = _bits[word]; rest != 0; rest &= rest - 1)
            {
                ids[count++] = _least + (word << 6) + BitOperations.TrailingZeroCount(rest);
            }
        }

        return ids;
    }

    public void Dispose()
    {
        _bits?.Dispose();
        _before?.Dispose();
        _map?.Dispose();
    }

    private static (long Least, long Most) RangeOf(ReadOnlySpan<long> ids)
    {
        (long least, long most) = (long.MaxValue, long.MinValue);
        foreach (long id in ids)
        {
            (least, most) = (Math.Min(least, id), Math.Max(most, id));
        }

        return (least, most);
    }

    private void AddAll(ReadOnlySpan<long> ids)
    {
        foreach (long id in ids)
        {
            Add(id);
        }
    }
}
