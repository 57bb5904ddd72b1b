using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace BspGraph.Memory;

/// <summary>
/// Zeroed memory outside the GC heap. It can hold more than 2^31 items, returns to the system the moment it is freed,
/// and on Linux sits on huge pages, which spares the random reads of a graph kernel most of their TLB misses.
/// </summary>
internal static unsafe partial class Pages
{
    private const long SmallestMapping = 128 << 10;
    // A vector may be loaded from an array's last item.
    private const long Slack = 64;
    private const long HugePage = 2 << 20;
    private const int ReadWrite = 0x3;
    private const int PrivateAnonymous = 0x22;
    private const int MoveToAddress = 0x3;
    private const int AdviseHugePages = 14;

    public static void* Allocate(long bytes)
    {
        if (!IsMapped(bytes))
        {
            return NativeMemory.AllocZeroed((nuint)(bytes + Slack));
        }

        // Huge pages need an aligned address, so map more and trim both ends.
        long size = MappedSize(bytes);
        nint mapping = Map(0, (nuint)(size + HugePage), ReadWrite, PrivateAnonymous, -1, 0);
        if (mapping == -1)
        {
            throw Refusal(bytes);
        }

        nint start = (nint)((mapping + HugePage - 1) & -HugePage);
        if (start > mapping)
        {
            _ = Unmap(mapping, (nuint)(start - mapping));
        }

        _ = Unmap(start + (nint)size, (nuint)(mapping + HugePage - start));
        _ = Advise(start, (nuint)size, AdviseHugePages);
        return (void*)start;
    }

    /// <summary>Frees the old memory, and returns new memory that begins with its first <paramref name="keep"/> bytes.</summary>
    public static void* Reallocate(void* start, long bytes, long newBytes, long keep)
    {
        void* target = Allocate(newBytes);
        if (keep >= SmallestMapping && IsMapped(bytes))
        {
            // Moving the pages spares a copy, its page faults, and holding both at once.
            long moved = MappedSize(keep);
            if (Remap((nint)start, (nuint)moved, (nuint)MappedSize(newBytes), MoveToAddress, (nint)target) == -1)
            {
                throw Refusal(newBytes);
            }

            NativeMemory.Clear((byte*)target + keep, (nuint)(moved - keep));
            _ = MappedSize(bytes) > moved ? Unmap((nint)start + (nint)moved, (nuint)(MappedSize(bytes) - moved)) : 0;
            return target;
        }

        NativeMemory.Copy(start, target, (nuint)keep);
        Free(start, bytes);
        return target;
    }

    public static void Free(void* start, long bytes)
    {
        if (IsMapped(bytes))
        {
            _ = Unmap((nint)start, (nuint)MappedSize(bytes));
        }
        else
        {
            NativeMemory.Free(start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchOnce(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.PrefetchNonTemporal(address);
        }
    }

    private static InsufficientMemoryException Refusal(long bytes) => new($"The system refused {bytes >> 20} MiB of memory.");

    private static bool IsMapped(long bytes) => bytes >= SmallestMapping && OperatingSystem.IsLinux();

    // 64 KiB is a multiple of every Linux page size.
    private static long MappedSize(long bytes) => (bytes + Slack + 0xFFFF) & ~0xFFFFL;

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "mremap")]
    private static partial nint Remap(nint address, nuint length, nuint newLength, int flags, nint newAddress);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(nint address, nuint length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
