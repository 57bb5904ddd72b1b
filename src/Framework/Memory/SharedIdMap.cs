using System.Runtime.CompilerServices;

namespace BspGraph.Memory;

/// <summary>
/// An <see cref="IdMap"/> that all threads may add to. Finding takes no lock, and adding takes that of one part.
/// </summary>
internal sealed class SharedIdMap : IDisposable
{
    public const int PartCount = 64;

    private readonly IdMap?[] _parts = new IdMap?[PartCount];

    /// <summary>The id's number, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long id) => _parts[IndexOf(id)]?.Find(id) ?? -1;

    /// <summary>Null if the part is empty.</summary>
    public IdMap? PartAt(int index) => _parts[index];

    /// <summary>The part to lock and to add the id to.</summary>
    public IdMap PartFor(long id)
    {
        ref IdMap? part = ref _parts[IndexOf(id)];
        if (part == null)
        {
            lock (_parts)
            {
                Volatile.Write(ref part, part ?? new IdMap(isReadWhileWritten: true));
            }
        }

        return part!;
    }

    /// <summary>Returns spare memory, while no thread reads.</summary>
    public void Trim() => Array.ForEach(_parts, part => part?.Trim());

    public void Dispose() => Array.ForEach(_parts, part => part?.Dispose());

    // A part's table goes by the highest bits of the same hash.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOf(long id) => (int)Hashing.Mix((ulong)id) & (PartCount - 1);
}
