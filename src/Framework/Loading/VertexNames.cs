using System.Globalization;
using System.Text;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Partitioning;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>
/// The text ids of a graph. The engine knows a vertex by its name's rank in text order, and each worker keeps one stretch of the
/// sorted names.
/// </summary>
internal sealed class VertexNames
{
    private const int SamplesPerRank = 256;

    private readonly byte[][] _sorted;
    private readonly long _firstId;
    private readonly RangePlacement _keepers;

    /// <summary>Takes this rank's stretch of the sorted names. All ranks call this together.</summary>
    public VertexNames(byte[][] sorted, Peers peers)
    {
        long[] ends = peers.AllGather<long>(sorted.Length);
        for (int rank = 1; rank < ends.Length; rank++)
        {
            ends[rank] += ends[rank - 1];
        }

        (_sorted, _firstId, _keepers) = (sorted, ends[peers.Rank] - sorted.Length, new RangePlacement(ends[..^1]));
    }

    /// <summary>Sorts the names that all ranks have read, and replaces them in the sinks by their ids.</summary>
    public static VertexNames Number(EdgeSink[] sinks, Peers peers, ThreadTeam team)
    {
        byte[][][] read = new byte[sinks.Length][][];
        team.ForEach(sinks.Length, (_, sink) => read[sink] = sinks[sink].SwitchToText().ToArray());
        byte[][] splitters = ChooseSplitters(read, peers);
        int[][] keepers = Array.ConvertAll(read, names => Array.ConvertAll(names, name => KeeperOf(name, splitters)));
        for (int sink = 0; sink < sinks.Length; sink++)
        {
            for (int number = 0; number < read[sink].Length; number++)
            {
                peers.Out[keepers[sink][number]].WriteSpan<byte>(read[sink][number]);
            }
        }

        peers.Exchange();
        VertexNames result = SortAndAnswer(peers);
        long[][] ids = Array.ConvertAll(keepers, ranks => Array.ConvertAll(ranks, rank => peers.In[rank].Read<long>()));
        team.ForEach(sinks.Length, (_, sink) => sinks[sink].Edges.ReplaceIds(number => ids[sink][number]));
        peers.ReleaseBatches();
        return result;
    }

    /// <summary>
    /// The id for a name as users write it: a number's own value, or a text's rank if this worker keeps that name.
    /// </summary>
    public static bool TryFindHere(VertexNames? names, string name, out long id)
    {
        byte[] text = Encoding.UTF8.GetBytes(name);
        if (names == null)
        {
            return PlainInteger.TryParse(text, out id);
        }

        int index = Array.BinarySearch(names._sorted, text, Utf8Order.Instance);
        id = names._firstId + index;
        return index >= 0;
    }

    /// <summary>
    /// The name of an id that this worker keeps. An id without a name, such as an added vertex's, is its own text.
    /// </summary>
    public string NameHere(long id) => (ulong)(id - _firstId) < (ulong)_sorted.Length
        ? Encoding.UTF8.GetString(_sorted[id - _firstId])
        : id.ToString(CultureInfo.InvariantCulture);

    /// <summary>All ranks call this together.</summary>
    public string[] NamesOf(ReadOnlySpan<long> ids, Peers peers)
    {
        using NativeArray<int> keepers = _keepers.Locate(ids, peers);
        peers.Ask(ids, keepers.Span, (id, reply) => reply.WriteSpan(NameHere(id).AsSpan()));
        string[] names = new string[ids.Length];
        for (int index = 0; index < names.Length; index++)
        {
            names[index] = peers.In[keepers[index]].ReadSpan<char>().ToString();
        }

        return names;
    }

    private static byte[][] ChooseSplitters(byte[][][] read, Peers peers)
    {
        int stride = Math.Max(1, read.Sum(names => names.Length) / SamplesPerRank);
        foreach (byte[] name in read.SelectMany(names => names).Where((_, index) => index % stride == 0))
        {
            Array.ForEach(peers.Out, batch => batch.WriteSpan<byte>(name));
        }

        peers.Exchange();
        List<byte[]> sample = [];
        foreach (Batch batch in peers.In)
        {
            while (batch.HasMore)
            {
                sample.Add(batch.ReadSpan<byte>().ToArray());
            }
        }

        sample.Sort(Utf8Order.Instance);
        return [.. Enumerable.Range(1, peers.Size - 1).Select(rank => sample[rank * sample.Count / peers.Size])];
    }

    private static int KeeperOf(byte[] name, byte[][] splitters) =>
        Array.BinarySearch(splitters, name, Utf8Order.Instance) is var index && index < 0 ? ~index : index;

    private static VertexNames SortAndAnswer(Peers peers)
    {
        var table = new NameTable();
        List<int>[] asked = Array.ConvertAll(peers.In, batch =>
        {
            List<int> numbers = [];
            while (batch.HasMore)
            {
                numbers.Add(table.NumberOf(batch.ReadSpan<byte>()));
            }

            return numbers;
        });

        byte[][] sorted = table.ToArray();
        int[] order = [.. Enumerable.Range(0, sorted.Length)];
        Array.Sort(sorted, order, Utf8Order.Instance);
        var names = new VertexNames(sorted, peers);
        long[] ids = new long[order.Length];
        for (int index = 0; index < order.Length; index++)
        {
            ids[order[index]] = names._firstId + index;
        }

        for (int rank = 0; rank < peers.Size; rank++)
        {
            asked[rank].ForEach(number => peers.Out[rank].Write(ids[number]));
        }

        peers.Exchange();
        return names;
    }
}
