using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Engine;

/// <summary>
/// The units in which a superstep is dealt to threads: the frontier's chunks, those with many arcs cut smaller, so that hubs do
/// not straggle. A piece is whole words of the frontier, which lets one thread own them without locks.
/// </summary>
internal sealed class Pieces : IDisposable
{
    private const int PerThread = 32;
    private const int FewestArcs = 8192;

    private readonly NativeList<int> _firstWords = new();
    private readonly NativeList<int> _firstOfChunk = new();

    public Pieces(Partition partition, int chunkShift, int threads)
    {
        (int words, int wordsPerChunk) = ((int)Bits.WordsFor(partition.Slots.OwnCount), 1 << (chunkShift - 6));
        long mostArcs = Math.Max(FewestArcs, ArcsBefore(words) / (PerThread * threads));
        for (int word = 0; word < words;)
        {
            _firstOfChunk.Add((int)_firstWords.Count);
            for (int end = Math.Min(words, word + wordsPerChunk); word < end;)
            {
                _firstWords.Add(word);
                long limit = ArcsBefore(word++) + mostArcs;
                word = ArcsBefore(end) <= limit ? end : word;
                while (word < end && ArcsBefore(word + 1) <= limit)
                {
                    word++;
                }
            }
        }

        _firstOfChunk.Add((int)_firstWords.Count);
        _firstWords.Add(words);

        long ArcsBefore(int word)
        {
            long slot = Math.Min((long)word << 6, partition.Slots.OwnCount);
            return partition.Out.Offsets[slot] + (partition.Directed ? partition.In.Offsets[slot] : 0);
        }
    }

    public (int Start, int End) In(int chunk) => (_firstOfChunk[chunk], _firstOfChunk[chunk + 1]);

    public (int Start, int End) WordsOf(int piece) => (_firstWords[piece], _firstWords[piece + 1]);

    public void Dispose()
    {
        _firstWords.Dispose();
        _firstOfChunk.Dispose();
    }
}
