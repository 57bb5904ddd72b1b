using System.IO.Hashing;
using System.Runtime.InteropServices;
using BspGraph.Jobs;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Checkpoints;

/// <summary>
/// A resumed job loads its graph again. This hash tells whether it got the graph and task that a checkpoint was made for.
/// </summary>
internal static class RunIdentity
{
    public static ulong Of(Partition partition, TaskSpec task, int ranks)
    {
        var hash = new XxHash3();
        IEnumerable<string> options = task.Options.Select(option => $"{option.Key}={option.Value}").Order(StringComparer.Ordinal);
        hash.Append(MemoryMarshal.AsBytes($"{task.Program} {task.Seed} {ranks} {string.Join(' ', options)}".AsSpan()));

        // Arcs name slots, so the mirrors' ids are part of the graph too.
        using var ids = new NativeArray<long>(partition.Slots.Count);
        for (int slot = 0; slot < ids.Length; slot++)
        {
            ids[slot] = partition.Slots.IdOf(slot);
        }

        Append(hash, ids, ids.Length);
        Append(hash, partition.Out.Offsets, partition.Out.Offsets.Length);
        Append(hash, partition.Out.Targets, partition.Out.ArcCount);
        if (partition.Out.Weights is { } weights)
        {
            Append(hash, weights, partition.Out.ArcCount);
        }

        return hash.GetCurrentHashAsUInt64();
    }

    private static void Append<T>(XxHash3 hash, NativeArray<T> items, long count)
        where T : unmanaged
    {
        const int Step = 1 << 24;
        for (long start = 0; start < count; start += Step)
        {
            hash.Append(MemoryMarshal.AsBytes(items.Slice(start, (int)Math.Min(Step, count - start))));
        }
    }
}
