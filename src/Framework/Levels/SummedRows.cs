using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Levels;

/// <summary>
/// One row for each group: its members' arcs added up by target. The rows stay with the threads that made them.
/// </summary>
internal sealed class SummedRows<TSum> : IDisposable
    where TSum : unmanaged
{
    private readonly RowSummer<TSum>[] _summers;
    private readonly NativeArray<Place> _places;

    public SummedRows(Rows members, int targets, ThreadTeam team, AddMembers addMembers)
    {
        _places = new NativeArray<Place>(members.Count);
        _summers = new RowSummer<TSum>[team.Size];
        for (int thread = 0; thread < team.Size; thread++)
        {
            _summers[thread] = new RowSummer<TSum>(targets);
        }

        // Groups differ wildly in size, so the runs are cut by members and not by groups.
        int runs = (int)Math.Min(team.Size * 256, (members.ArcCount + 255) / 256);
        team.ForEach(runs, (thread, run) =>
        {
            RowSummer<TSum> summer = _summers[thread];
            for (int group = FirstGroupOf(members, run, runs), end = FirstGroupOf(members, run + 1, runs); group < end; group++)
            {
                int count = addMembers(group, summer.Open());
                _places[group] = new Place(summer.Targets.Count, count, thread);
                summer.Close(count);
            }
        });
    }

    /// <summary>Adds the arcs of a group's members to the row, and returns its number of targets.</summary>
    public delegate int AddMembers(int group, RowSummer<TSum>.OpenRow row);

    public long ArcCount => _summers.Sum(summer => summer.Targets.Count);

    public ReadOnlySpan<int> TargetsOf(int group) =>
        _summers[_places[group].Thread].Targets.Slice(_places[group].Start, _places[group].Count);

    public ReadOnlySpan<TSum> SumsOf(int group) =>
        _summers[_places[group].Thread].Sums.Slice(_places[group].Start, _places[group].Count);

    /// <summary>
    /// The rows of <paramref name="slots"/>' own vertices. An undirected edge inside a group was added from both ends.
    /// </summary>
    public Rows ToRows<TSums>(Slots slots, TSums sums, bool directed, ThreadTeam team)
        where TSums : struct, IWeightSums<TSum>
    {
        var offsets = new NativeArray<long>(_places.Length + 1);
        for (int group = 0; group < _places.Length; group++)
        {
            offsets[group + 1] = offsets[group] + _places[group].Count;
        }

        var rows = new Rows(offsets, new(offsets[_places.Length]), new(offsets[_places.Length]));
        team.ForRanges(rows.Count, (_, start, end) =>
        {
            for (int group = start; group < end; group++)
            {
                TargetsOf(group).CopyTo(rows.TargetsOf(group));
                ReadOnlySpan<TSum> summed = SumsOf(group);
                Span<double> weights = rows.WeightsOf(group);
                for (int arc = 0; arc < weights.Length; arc++)
                {
                    weights[arc] = sums.ToWeight(summed[arc]);
                }

                if (!directed && TargetsOf(group).IndexOf(slots.PositionOf(slots.IdOf(group))) is var loop and >= 0)
                {
                    weights[loop] /= 2;
                }
            }
        });
        return rows;
    }

    public void Dispose()
    {
        Array.ForEach(_summers, summer => summer.Dispose());
        _places.Dispose();
    }

    private static int FirstGroupOf(Rows members, int run, int runs)
    {
        (int low, int high, long first) = (0, members.Count, members.ArcCount * run / runs);
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = members.Offsets[middle] < first ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private readonly record struct Place(long Start, int Count, int Thread);
}
