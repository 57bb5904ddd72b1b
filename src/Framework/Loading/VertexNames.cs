using System.Globalization;
using System.Text;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Loading;

/// <summary>
/// The text ids of a graph, in UTF-8. The engine knows a vertex by its name's rank in text order, and each worker keeps one
/// stretch of the sorted names.
/// </summary>
internal sealed class VertexNames : IDisposable
{
    private readonly ListTable<byte> _sorted;
    private readonly RangePlacement _keepers;

    /// <summary>Takes over this rank's stretch of the sorted names. All ranks call this together.</summary>
    public VertexNames(ListTable<byte> sorted, Peers peers)
    {
        long[] ends = peers.AllGather<long>(sorted.Count);
        for (int rank = 1; rank < ends.Length; rank++)
        {
            ends[rank] += ends[rank - 1];
        }

        (_sorted, FirstId, _keepers) = (sorted, ends[peers.Rank] - sorted.Count, new RangePlacement(ends[..^1]));
    }

    /// <summary>The id of the first name that this worker keeps.</summary>
    public long FirstId { get; }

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

        (int low, int high) = (0, names._sorted.Count);
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = names._sorted[middle].SequenceCompareTo(text) < 0 ? (middle + 1, high) : (low, middle);
        }

        id = names.FirstId + low;
        return low < names._sorted.Count && names._sorted[low].SequenceEqual(text);
    }

    /// <summary>
    /// The name of an id that this worker keeps. An id without a name, such as an added vertex's, is its own text.
    /// </summary>
    public ReadOnlySpan<byte> TextHere(long id) => (ulong)(id - FirstId) < (ulong)_sorted.Count
        ? _sorted[(int)(id - FirstId)]
        : Encoding.UTF8.GetBytes(id.ToString(CultureInfo.InvariantCulture));

    public string NameHere(long id) => Encoding.UTF8.GetString(TextHere(id));

    /// <summary>The name of each id, from whichever worker keeps it. All ranks call this together.</summary>
    public ListTable<byte> Fetch(NativeArray<long> ids, Peers peers)
    {
        var names = new ListTable<byte>(checked((int)ids.Length), peers.Team.Size);
        peers.Ask(
            ids, _keepers.OwnerOf, (id, reply) => reply.WriteSpan(TextHere(id)),
            (thread, index, reply) => names.Set(thread, (int)index, reply.ReadSpan<byte>()));
        return names;
    }

    public void Dispose() => _sorted.Dispose();
}
