using System.Runtime.CompilerServices;
using BspGraph.Exchange;
using BspGraph.Storage;

namespace BspGraph.Channels;

/// <summary>
/// How a vertex's change reaches its mirrors: to each of them under its slot there, or, where the scheme shares all published
/// values, once to all ranks under its slot here.
/// </summary>
internal readonly struct MirrorRoutes(Partition partition, Peers peers)
{
    private readonly Mirrors _mirrors = partition.Mirrors!;
    private readonly bool _toAll = peers.SharesAllPublished;
    private readonly int _everyone = peers.Size;

    /// <summary>
    /// Where to send, as ranks for <see cref="Outbox.To"/>. <paramref name="spare"/> holds the answer if need be.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<MirrorLink> From(int slot, ref MirrorLink spare)
    {
        if (!_toAll)
        {
            return _mirrors.LinksOf(slot);
        }

        spare = new MirrorLink(_everyone, slot);
        return new ReadOnlySpan<MirrorLink>(in spare);
    }

    /// <summary>The mirror that a slot in the chunk stands for, or −1 if there is none here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MirrorOf(Chunk chunk, int slot) => _toAll ? _mirrors.Find(chunk.From, slot) : slot;

    /// <summary>Like <see cref="MirrorOf"/> for the first column, in place. Records without a mirror here are dropped.</summary>
    public Triples ToMirrors(int from, Triples run)
    {
        int kept = _toAll ? 0 : run.Count;
        for (int index = 0; _toAll && index < run.Count; index++)
        {
            if (_mirrors.Find(from, (int)run.First[index]) is var mirror and >= 0)
            {
                (run.First[kept], run.Second[kept], run.Third[kept]) = (mirror, run.Second[index], run.Third[index]);
                kept++;
            }
        }

        return run.Take(kept);
    }
}
