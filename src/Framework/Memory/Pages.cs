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
    private const long HugePage = 2 << 20;
    private const int ReadWrite = 0x3;
    private const int PrivateAnonymous = 0x22;
    private const int AdviseHugePages = 14;

    public static void* Allocate(long bytes)
    {
        if (!IsMapped(bytes))
        {
            return NativeMemory.AllocZeroed((nuint)bytes);
        }

        // Huge pages need an aligned address, so map more and trim both ends.
        long size = MappedSize(bytes);
        nint mapping = Map(0, (nuint)(size + HugePage), ReadWrite, PrivateAnonymous, -1, 0);
        if (mapping == -1)
        {
            throw new InsufficientMemoryException($"The system refused {bytes >> 20} MiB of memory.");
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

    private static bool IsMapped(long bytes) => bytes >= SmallestMapping && OperatingSystem.IsLinux();

    // 64 KiB is a multiple of every Linux page size.
    private static long MappedSize(long bytes) => (bytes + 0xFFFF) & ~0xFFFFL;

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(nint address, nuint length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
