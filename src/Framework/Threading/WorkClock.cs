using System.Diagnostics;

namespace BspGraph.Threading;

/// <summary>A rank's seconds of work: what only its first thread could do, and what all its threads shared, added up.</summary>
internal readonly record struct WorkSplit(double Serial, double Shared)
{
    /// <summary>NaN if nothing was measured.</summary>
    public double SerialShare => Serial / (Serial + Shared);

    public static WorkSplit operator +(WorkSplit left, WorkSplit right) =>
        new(left.Serial + right.Serial, left.Shared + right.Shared);
}

/// <summary>Times a team from the moment that it is made. Work that a team of one could have shared counts as shared.</summary>
internal readonly struct WorkClock(ThreadTeam team)
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly long _together = team.TicksTogether;
    private readonly long _shared = team.TicksShared;

    public WorkSplit Read(double secondsWaited) => new(
        Math.Max(0, Seconds(Stopwatch.GetTimestamp() - _start - (team.TicksTogether - _together)) - secondsWaited),
        Seconds(team.TicksShared - _shared));

    private static double Seconds(long ticks) => (double)ticks / Stopwatch.Frequency;
}
