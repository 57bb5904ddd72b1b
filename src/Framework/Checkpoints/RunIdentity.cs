using System.IO.Hashing;
using System.Runtime.InteropServices;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Checkpoints;

/// <summary>
/// A resumed job loads its graph again. This tells whether it has the graph, task and code that a checkpoint was made for.
/// </summary>
internal sealed class RunIdentity(
    string program, ProgramCode code, long seed, IReadOnlyDictionary<string, string> options, Partition partition, int ranks)
{
    private ulong? _hash;

    public string Program => program;

    public ProgramCode Code => code;

    /// <summary>Of all but the code. It takes a pass over the graph, which a run without checkpoints is spared.</summary>
    public ulong Hash => _hash ??= ComputeHash();

    private ulong ComputeHash()
    {
        var hash = new XxHash3();
        IEnumerable<string> pairs = options.Select(option => $"{option.Key}={option.Value}").Order(StringComparer.Ordinal);
        hash.Append(MemoryMarshal.AsBytes($"{program} {seed} {ranks} {string.Join(' ', pairs)}".AsSpan()));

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
