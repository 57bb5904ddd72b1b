using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>
/// How many of some ids each rank owns, counted by stretches so that all threads can then number them by owner.
/// </summary>
internal sealed class OwnerCounts : IDisposable
{
    private readonly ThreadTeam _team;
    private readonly NativeArray<int> _owners;
    private readonly int[][] _counts;

    /// <summary>All ranks call this together.</summary>
    public OwnerCounts(NativeArray<long> ids, Placement placement, Peers peers)
    {
        (_team, _owners, _counts) = (peers.Team, new(ids.Length), new int[peers.Team.StretchesFor(ids.Length)][]);
        using Owners located = placement.Locate(ids, peers);
        _team.ForStretches(ids.Length, (stretch, start, end) =>
        {
            int[] counts = _counts[stretch] = new int[peers.Size];
            for (long index = start; index < end; index++)
            {
                counts[_owners[index] = located.Of(ids[index])]++;
            }
        });
    }

    public int CountOf(int rank) => _counts.Sum(counts => counts[rank]);

    /// <summary>Gives each owner's ids rising numbers, from its first one on. This uses up the counts.</summary>
    public NativeArray<int> Number(Func<int, int> firstOf)
    {
        for (int rank = 0; rank < _counts[0].Length; rank++)
        {
            for (int stretch = 0, next = firstOf(rank); stretch < _counts.Length; stretch++)
            {
                (_counts[stretch][rank], next) = (next, next + _counts[stretch][rank]);
            }
        }

        var numbers = new NativeArray<int>(_owners.Length);
        _team.ForStretches(_owners.Length, (stretch, start, end) =>
        {
            for ((long index, int[] next) = (start, _counts[stretch]); index < end; index++)
            {
                numbers[index] = next[_owners[index]]++;
            }
        });
        return numbers;
    }

    public void Dispose() => _owners.Dispose();
}
