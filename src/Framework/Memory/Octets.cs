using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BspGraph.Memory;

/// <summary>Eight numbers at a time. Packing and conversion need <see cref="AreFast"/>; the rest works anywhere.</summary>
internal static unsafe class Octets
{
    public const int Count = 8;

    private const int Ahead = 64;

    private static readonly NativeArray<int> Orders = NewPackOrders();

    public static bool AreFast => Avx2.IsSupported;

    /// <summary>0 to 7.</summary>
    public static Vector256<int> Places => Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7);

    /// <summary>For <see cref="Pack"/>. A hot loop takes it once, since reading a static field costs a check.</summary>
    public static Cursor<int> PackOrders => Orders.Start;

    /// <summary>It may reach past the array's end, into the slack that <see cref="Pages"/> leaves there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Load(this Cursor<int> items, long index) => Vector256.Load(items.Address + index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(this Cursor<int> items, long index, Vector256<int> octet) =>
        Unsafe.WriteUnaligned(ref Unsafe.As<int, byte>(ref items[index]), octet);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(this Cursor<double> items, long index, Vector256<int> octet)
    {
        Avx.Store(items.Address + index, Avx.ConvertToVector256Double(octet.GetLower()));
        Avx.Store(items.Address + index + 4, Avx.ConvertToVector256Double(octet.GetUpper()));
    }

    /// <summary>Prefetches the items that four of the <paramref name="indexes"/> name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchFour<T>(this Cursor<T> items, Cursor<int> indexes, long first)
        where T : unmanaged
    {
        int* index = indexes.Address + first;
        items.Prefetch(index[0]);
        items.Prefetch(index[1]);
        items.Prefetch(index[2]);
        items.Prefetch(index[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchEight<T>(this Cursor<T> items, Cursor<int> indexes, long first)
        where T : unmanaged
    {
        items.PrefetchFour(indexes, first);
        items.PrefetchFour(indexes, first + 4);
    }

    /// <summary>Goes before a loop of <see cref="Gather"/>, which prefetches only further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchFirst<T>(this Cursor<T> items, Cursor<int> indexes, int length)
        where T : unmanaged
    {
        for (int first = 0; first < Math.Min(length, Ahead); first += Count)
        {
            items.PrefetchEight(indexes, first);
        }
    }

    /// <summary>
    /// The items that eight of <paramref name="length"/> indexes name. Plain loads beat the gather instruction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Gather(this Cursor<int> items, Cursor<int> indexes, int first, int length)
    {
        if (first + Ahead < length)
        {
            items.PrefetchEight(indexes, first + Ahead);
        }

        int* item = items.Address;
        int* index = indexes.Address + first;
        return Vector256.Create(
            item[index[0]], item[index[1]], item[index[2]], item[index[3]],
            item[index[4]], item[index[5]], item[index[6]], item[index[7]]);
    }

    /// <summary>All ones in the first <paramref name="count"/> places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> First(int count) => Vector256.GreaterThan(Vector256.Create(count), Places);

    // For each set of places, the order that brings them to the front.
    private static NativeArray<int> NewPackOrders()
    {
        using MemoryOwner.Charge forever = MemoryOwner.Use(null);
        var orders = new NativeArray<int>(Count << Count);
        for (int kept = 0; kept < 1 << Count; kept++)
        {
            for ((int rest, int at) = (kept, kept * Count); rest != 0; rest &= rest - 1)
            {
                orders[at++] = BitOperations.TrailingZeroCount(rest);
            }
        }

        return orders;
    }

    /// <summary>Moves the places whose bit is set in <paramref name="kept"/> to the front, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Pack(this Cursor<int> orders, Vector256<int> octet, uint kept) =>
        Avx2.PermuteVar8x32(octet, orders.Load(kept * Count));
}
