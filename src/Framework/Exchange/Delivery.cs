using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Exchange;

/// <summary>
/// What one round of the shuffle brought this rank. It can be unpacked any number of times, also after later rounds. Disposing
/// it hands its memory back for another round.
/// </summary>
internal sealed class Delivery : IDisposable
{
    private readonly Peers _peers;
    private readonly NativeList<Place> _chunks = new();
    private readonly Bytes[] _announcements;
    private readonly Chunk[] _readers;

    public Delivery(Peers peers)
    {
        (_peers, _announcements, _readers) = (peers, new Bytes[peers.Size], new Chunk[peers.Team.Size]);
        Batches = Transfers.NewBatches(peers.Size + peers.Team.Size);
        for (int thread = 0; thread < _readers.Length; thread++)
        {
            _readers[thread] = new Chunk();
        }
    }

    /// <summary>By sender, and then what each of this rank's threads addressed to the rank itself.</summary>
    public Batch[] Batches { get; }

    /// <summary>The length of all records.</summary>
    public long Length { get; private set; }

    public long ChunkCount => _chunks.Count;

    public (int Topic, long Bytes) HeaderOf(long chunk) => (_chunks[chunk].Topic, _chunks[chunk].Records.Length);

    /// <summary>What the rank announced. The reader lasts until the next call.</summary>
    public BatchReader AnnouncementOf(int rank)
    {
        _readers[0].Open(_announcements[rank]);
        return _readers[0];
    }

    /// <summary>Deals the chunks to all threads, in no fixed order; the work gets (thread, chunk).</summary>
    public void Unpack(Action<int, Chunk> unpack)
    {
        if (_chunks.Count > 0)
        {
            _peers.Team.ForEach(
                checked((int)_chunks.Count),
                isWorthSharing: Length > Chunk.FullBytes / 2,
                (thread, index) => unpack(thread, Open(thread, index)));
        }
    }

    /// <summary>
    /// Deals each rank's chunks of one topic to one thread. If one thread wrote them, they come as they were written.
    /// </summary>
    public void UnpackByStream(Action<Chunk> unpack)
    {
        (List<int> firsts, HashSet<long> seen) = ([], []);
        for (int index = 0; index < _chunks.Count; index++)
        {
            if (seen.Add(((long)_chunks[index].From << Chunk.TopicBits) + _chunks[index].Topic))
            {
                firsts.Add(index);
            }
        }

        _peers.Team.Run(thread =>
        {
            for (int stream = thread; stream < firsts.Count; stream += _readers.Length)
            {
                Place first = _chunks[firsts[stream]];
                for (int index = firsts[stream]; index < _chunks.Count && _chunks[index].From == first.From; index++)
                {
                    if (_chunks[index].Topic == first.Topic)
                    {
                        unpack(Open(thread, index));
                    }
                }
            }
        });
    }

    /// <summary>Unpacks on thread 0 alone. The chunks come by rank, and those of one thread as they were written.</summary>
    public void UnpackInOrder(Action<int, Chunk> unpack)
    {
        for (int index = 0; index < _chunks.Count; index++)
        {
            unpack(0, Open(0, index));
        }
    }

    /// <summary>All records, if each is one <typeparamref name="T"/>.</summary>
    public NativeArray<T> ToArray<T>()
        where T : unmanaged
    {
        var items = new NativeArray<T>(Length / Unsafe.SizeOf<T>());
        _peers.Team.ForEach(checked((int)_chunks.Count), (_, index) =>
        {
            (Bytes records, long before, _, _) = _chunks[index];
            long first = before / Unsafe.SizeOf<T>();
            records.Start.CopyTo(items.Start.Slice(first, items.Length - first), records.Length);
        });
        return items;
    }

    /// <summary>Finds the chunks, and returns whether every rank's announcement bears the tag.</summary>
    public bool Index(ulong tag)
    {
        (Length, bool alike) = (0, true);
        _chunks.Clear();
        for (int from = 0; from < _peers.Size; from++)
        {
            for (int thread = 0; from == _peers.Rank && thread < _readers.Length; thread++)
            {
                Index(Batches[_peers.Size + thread], from);
            }

            Index(Batches[from], from);
            BatchReader announcement = AnnouncementOf(from);
            alike &= announcement.Read<ulong>() == tag;
            _announcements[from] = announcement.Rest;
        }

        return alike;
    }

    public void Dispose()
    {
        foreach (Batch batch in Batches)
        {
            batch.Clear();
        }

        _peers.TakeBack(this);
    }

    public void Free()
    {
        Array.ForEach(Batches, batch => batch.Dispose());
        _chunks.Dispose();
    }

    private void Index(Batch batch, int from)
    {
        Chunk reader = _readers[0];
        for (reader.Open(batch.All); reader.HasMore;)
        {
            long header = reader.Read<long>();
            (Bytes records, int topic) = (reader.ReadBytes(header >> Chunk.TopicBits), (ushort)header);
            if (topic == Chunk.Announcement)
            {
                _announcements[from] = records;
            }
            else
            {
                _chunks.Add(new Place(records, Length, from, topic));
                Length += records.Length;
            }
        }
    }

    private Chunk Open(int thread, int index)
    {
        (Chunk chunk, Place place) = (_readers[thread], _chunks[index]);
        chunk.Open(place.Records);
        (chunk.From, chunk.Topic) = (place.From, place.Topic);
        return chunk;
    }

    private readonly record struct Place(Bytes Records, long Before, int From, int Topic);
}
