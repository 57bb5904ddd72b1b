using BspGraph.Engine;
using BspGraph.Jobs;
using BspGraph.Protocol.V1;
using BspGraph.Threading;

namespace BspGraph.Protocol.Wire;

/// <summary>Facts, progress and reports to and from their messages.</summary>
internal static class ReportWire
{
    public static FactsData ToWire(this GraphFacts facts) => new()
    {
        Vertices = facts.Vertices,
        Edges = facts.Edges,
        Directed = facts.Directed,
        Weighted = facts.Weighted,
        TextIds = facts.TextIds,
        Loops = facts.Loops,
        Repeats = facts.Repeats,
        Details = { facts.Details.ToDictionary() },
        Notes = { facts.Notes },
        Warnings = { facts.Warnings },
    };

    public static GraphFacts FromWire(this FactsData data) => new()
    {
        Vertices = data.Vertices,
        Edges = data.Edges,
        Directed = data.Directed,
        Weighted = data.Weighted,
        TextIds = data.TextIds,
        Loops = data.Loops,
        Repeats = data.Repeats,
        Details = data.Details,
        Notes = data.Notes,
        Warnings = data.Warnings,
    };

    public static ProgressData ToWire(this RunProgress progress) => new()
    {
        Superstep = progress.Superstep,
        Phase = progress.Phase,
        Level = progress.Level,
        ActiveVertices = progress.ActiveVertices,
        Figures = { progress.Figures.ToDictionary() },
    };

    public static RunProgress FromWire(this ProgressData data) =>
        new(data.Superstep, data.Phase, data.Level, data.ActiveVertices, data.Figures);

    public static TimesData ToWire(this WorkerTimes times) =>
        new() { Compute = times.Compute, Exchange = times.Exchange, Wait = times.Wait };

    public static WorkerTimes FromWire(this TimesData data) => new(data.Compute, data.Exchange, data.Wait);

    public static ReportData ToWire(this TaskReport report) => new()
    {
        Supersteps = report.Run.Supersteps,
        Converged = report.Run.Converged,
        Messages = report.Run.Messages,
        ComputeSeconds = report.Run.ComputeSeconds,
        Figures = { report.Run.Figures.ToDictionary() },
        Notes = { report.Run.Notes },
        Ranks = { report.Workers.Select(ToWire) },
        History = { report.History.Select(ToWire) },
        Recoveries = report.Recoveries,
    };

    public static TaskReport FromWire(this ReportData data)
    {
        var run = new RunReport
        {
            Supersteps = data.Supersteps,
            Converged = data.Converged,
            Messages = data.Messages,
            ComputeSeconds = data.ComputeSeconds,
            Figures = data.Figures,
            Notes = data.Notes,
        };
        return new TaskReport(run, [.. data.Ranks.Select(FromWire)])
        {
            History = [.. data.History.Select(FromWire)],
            Recoveries = data.Recoveries,
        };
    }

    private static RankReportData ToWire(this WorkerReport report) => new()
    {
        Vertices = report.Vertices,
        Edges = report.Edges,
        Mirrors = report.Mirrors,
        Threads = report.Threads,
        PeakBytes = report.PeakBytes,
        Times = report.Times.ToWire(),
        LoadWork = report.LoadWork.ToWire(),
        RunWork = report.RunWork.ToWire(),
        SentBytes = { report.SentBytes },
        SentBatches = { report.SentBatches },
        MasterBytes = report.MasterBytes,
    };

    private static WorkerReport FromWire(this RankReportData data) => new()
    {
        Vertices = data.Vertices,
        Edges = data.Edges,
        Mirrors = data.Mirrors,
        Threads = data.Threads,
        PeakBytes = data.PeakBytes,
        Times = data.Times.FromWire(),
        LoadWork = data.LoadWork.FromWire(),
        RunWork = data.RunWork.FromWire(),
        SentBytes = data.SentBytes,
        SentBatches = data.SentBatches,
        MasterBytes = data.MasterBytes,
    };

    private static WorkData ToWire(this WorkSplit work) => new() { Serial = work.Serial, Shared = work.Shared };

    // Release 0.1.0 did not measure it.
    private static WorkSplit FromWire(this WorkData? data) => data is null ? default : new(data.Serial, data.Shared);
}
