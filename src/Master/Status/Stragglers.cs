using BspGraph.Protocol.V1;

namespace BspGraph.Master.Status;

/// <summary>
/// Finds the ranks that the others wait for. Barriers keep all ranks in one superstep, so it goes by their time at work.
/// </summary>
internal static class Stragglers
{
    private const double Factor = 1.5;

    // Less than this is the noise of a start, with its compiling.
    private const double LeastSeconds = 1;

    /// <summary>For each straggler, how many seconds longer it has worked than the median of the other ranks.</summary>
    public static Dictionary<int, double> Of(IReadOnlyList<RankStatus> ranks)
    {
        // The times start anew with each task, and ranks report a little apart.
        if (ranks.Count < 2 || ranks.Any(rank => rank.Progress is null || rank.Progress.Task != ranks[0].Progress.Task))
        {
            return [];
        }

        double[] busy = [.. ranks.Select(rank => rank.Progress.Times.Compute + rank.Progress.Times.Exchange)];

        // A straggler lies above this one, which makes it the median of the others.
        double usual = busy.Order().ElementAt((busy.Length - 1) / 2);
        return busy.Index()
            .Where(rank => rank.Item > Factor * usual && rank.Item > usual + LeastSeconds)
            .ToDictionary(rank => rank.Index, rank => rank.Item - usual);
    }
}
