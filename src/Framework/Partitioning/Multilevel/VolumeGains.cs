using System.Runtime.CompilerServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// Tells exactly how a move changes the boundary volume. For that, each vertex and mirror has two sets of parts: those that it
/// hears from, and those that it hears from through a single arc.
/// </summary>
internal sealed class VolumeGains : IDisposable
{
    // The sets fit a cache line. Beyond 256 parts several share a bit, and a gain is an estimate.
    private const int MostWords = 4;

    private readonly Level _level;
    private readonly NativeArray<int> _parts;
    private readonly DomainTree _tree;
    private readonly Crew _crew;
    private readonly int _words;
    private readonly NativeArray<Heard> _heard;
    private readonly NativeArray<bool> _isStale;
    private readonly NativeList<int> _stale = new();

    /// <summary>All ranks call this together.</summary>
    public VolumeGains(Level level, NativeArray<int> parts, DomainTree tree, Crew crew)
    {
        (_level, _parts, _tree, _crew) = (level, parts, tree, crew);
        _words = tree.Workers <= 64 ? 1 : tree.Workers <= 128 ? 2 : MostWords;
        _heard = new NativeArray<Heard>((long)level.Slots.Count * _words);
        _isStale = new NativeArray<bool>(level.Count);
        for (int vertex = 0; vertex < level.Count; vertex++)
        {
            _stale.Add(vertex);
        }

        Refresh();
    }

    /// <summary>
    /// A quick test that spares most vertices the tally: true only if all neighbours are in the vertex's own part.
    /// </summary>
    public bool IsInterior(int vertex) =>
        _words == 1 && !_level.Graph.Directed && (_heard[vertex].AtAll & ~(1UL << _parts[vertex])) == 0;

    /// <summary>
    /// By how much the volume falls if the vertex alone moves. <paramref name="tally"/> holds its arcs by part.
    /// </summary>
    public long Of(int vertex, int target, ArcTally tally)
    {
        int source = _parts[vertex];
        ReadOnlySpan<int> costNow = _tree.CostsFrom(source);
        ReadOnlySpan<int> costThen = _tree.CostsFrom(target);
        Span<Heard> own = SetsOf(vertex);
        long gain = 0;
        foreach (ArcTally.Entry entry in tally.Entries)
        {
            gain += (long)((own[WordOf(entry.Key)].AtAll >> entry.Key) & 1) * (costNow[entry.Key] - costThen[entry.Key]);
        }

        Cursor<Heard> heard = _heard.Start;
        Cursor<int> parts = _parts.Start;
        (long words, int sourceWord, int targetWord) = (_words, WordOf(source), WordOf(target));
        foreach (int listener in _level.Graph.Out.TargetsOf(vertex))
        {
            if (listener != vertex)
            {
                int home = parts[listener];
                gain += (long)((heard[(listener * words) + sourceWord].Once >> source) & 1) * costNow[home];
                gain -= (long)((~heard[(listener * words) + targetWord].AtAll >> target) & 1) * costThen[home];
            }
        }

        return gain;
    }

    /// <summary>Follows the moves of these slots. All ranks call this together.</summary>
    public void Update(List<int> moved)
    {
        foreach (int slot in moved)
        {
            foreach (int listener in _level.Graph.ListenersOf(slot))
            {
                if (listener < _level.Count && !_isStale[listener])
                {
                    _isStale[listener] = true;
                    _stale.Add(listener);
                }
            }
        }

        Refresh();
    }

    public void Dispose()
    {
        _heard.Dispose();
        _isStale.Dispose();
        _stale.Dispose();
    }

    /// <summary>The word with the part's bit. A shift by the part finds the bit, as shifts count modulo 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WordOf(int part) => (part >> 6) & (_words - 1);

    private Span<Heard> SetsOf(int slot) => _heard.Slice((long)slot * _words, _words);

    private void Refresh()
    {
        // From here on, the flag says whether the vertex's mirrors are behind.
        _crew.Team.ForRanges((int)_stale.Count, (_, start, end) =>
        {
            Span<Heard> fresh = stackalloc Heard[_words];
            foreach (int vertex in _stale.Slice(start, end - start))
            {
                Listen(vertex, fresh);
                _isStale[vertex] = _crew.Peers.Size > 1 && !fresh.SequenceEqual(SetsOf(vertex));
                fresh.CopyTo(SetsOf(vertex));
            }
        });

        if (_crew.Peers.Size > 1)
        {
            ShareChanges(_crew.Peers);
        }

        _stale.Clear();
    }

    private void Listen(int vertex, Span<Heard> sets)
    {
        sets.Clear();
        Cursor<int> parts = _parts.Start;
        foreach (int speaker in _level.Graph.In.TargetsOf(vertex))
        {
            if (speaker != vertex)
            {
                int part = parts[speaker];
                ref Heard word = ref sets[WordOf(part)];
                ulong bit = 1UL << part;
                word = new Heard(word.AtAll | bit, (word.Once & ~bit) | (bit & ~word.AtAll));
            }
        }
    }

    private void ShareChanges(Peers peers)
    {
        using Delivery delivery = peers.Shuffle(_stale.Count, (outbox, index) =>
        {
            int vertex = _stale[index];
            foreach (MirrorLink link in _isStale[vertex] ? _level.Graph.Mirrors!.LinksOf(vertex) : [])
            {
                Batch batch = outbox.To(link.Rank);
                batch.WritePacked(link.Slot);
                foreach (Heard word in SetsOf(vertex))
                {
                    batch.WritePacked((long)word.AtAll, (long)word.Once);
                }
            }

            _isStale[vertex] = false;
        });
        delivery.Unpack((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                foreach (ref Heard word in SetsOf((int)chunk.ReadPacked()))
                {
                    word = new Heard((ulong)chunk.ReadPacked(), (ulong)chunk.ReadPacked());
                }
            }
        });
    }

    private readonly record struct Heard(ulong AtAll, ulong Once);
}
