using System.Globalization;
using BspGraph.Protocol.V1;
using BspGraph.Protocol.Wire;

namespace BspGraph.Cli.Cluster;

/// <summary>Jobs, workers and events as a person reads them.</summary>
internal static class JobText
{
    public static string State(JobState state) => state.ToString().ToLowerInvariant();

    public static string Overview(ClusterStatus cluster)
    {
        string jobs = cluster.Jobs.Count == 0 ? "No jobs." : Columns(
        [
            ["JOB", "STATE", "SUBMITTED", "TIME", "PROGRAM", "GRAPH"],
            .. cluster.Jobs.Select(job =>
                (string[])[job.Id, State(job.State), Time(job.SubmittedAt), Duration(job), Programs(job), job.Graph]),
        ]);
        string workers = cluster.Workers.Count == 0 ? "No workers." : Columns(
        [
            ["WORKER", "ADDRESS", "THREADS", "MEMORY", "DOING"],
            .. cluster.Workers.Select(worker => (string[])
            [
                worker.Name, worker.Address.TrimEnd('/'), Quantity.Count(worker.Threads),
                $"{Quantity.Bytes(worker.ResidentBytes)} of {Quantity.Bytes(worker.MemoryBytes)}",
                worker.Draining ? "draining" : worker.Job.Length > 0 ? worker.Job : "idle",
            ]),
        ]);
        return $"{jobs}\n\n{workers}";
    }

    public static string Details(JobStatus job)
    {
        string[][] rows =
        [
            ["job", job.Id],
            ["state", State(job.State)],
            ["waiting for", job.WaitingFor],
            ["error", job.Failure?.Message ?? ""],
            ["program", Programs(job)],
            ["graph", job.Graph],
            ["submitted", Time(job.SubmittedAt)],
            ["time", Duration(job)],
            ["runs done", $"{job.FinishedTasks} of {job.Tasks.Count}"],
            ["checkpoints", Quantity.Count(job.Checkpoints)],
            ["recoveries", Quantity.Count(job.Recoveries)],
            .. job.Ranks.Select((rank, number) => (string[])[$"rank {number}", rank.Worker + Progress(rank.Progress)]),
        ];
        return Columns([.. rows.Where(row => row[1].Length > 0)]);
    }

    public static string Line(JobEvent next, IReadOnlyList<TaskLabel> tasks) => Time(next.Time) + "  " + next switch
    {
        { Submitted: { } submitted } => $"submitted for {submitted.Header.Graph}",
        { Placed: { } placed } => $"epoch {placed.Epoch} on {string.Join(", ", placed.Workers)}",
        { Started.BytesPerRank: > 0 and long bytes } => $"started, with an estimated {Quantity.Bytes(bytes)} for each rank",
        { Started: not null } => "started",
        { Loaded: { } loaded } => $"loaded in {Quantity.Seconds(loaded.Seconds)}: {Quantity.Graph(loaded.Facts.FromWire())}",
        { Output: { Report: { } report } output } =>
            $"{tasks[output.Task].Program} finished after {Quantity.Count(report.Supersteps, "superstep", "supersteps")}",
        { Output: { } output } => $"stored the {output.Kind.ToString().ToLowerInvariant()}",
        { Checkpointed: { } saved } =>
            $"checkpoint at superstep {saved.Superstep}: {Quantity.Bytes(saved.Bytes)} in {Quantity.Seconds(saved.Seconds)}",
        { Interrupted: { } interrupted } => $"interrupted: {interrupted.Reason}",
        { StartedOver: { } startedOver } => $"started over: {startedOver.Reason}",
        { Ended: { } ended } => State(ended.State) + (ended.Failure is null ? "" : $": {ended.Failure.Message}"),
        { HasWarning: true } => $"warning: {next.Warning}",
        _ => next.Trace,
    };

    private static string Progress(RankProgress? progress) => progress is null ? "" :
        $": superstep {progress.Run.Superstep}, {Quantity.Count(progress.Run.ActiveVertices)} active in all, " +
        $"{Quantity.Seconds(progress.Times.Compute)} computing, {Quantity.Seconds(progress.Times.Wait)} waiting";

    private static string Programs(JobStatus job) =>
        job.Tasks.Count == 0 ? "-" : string.Join(",", job.Tasks.Select(task => task.Program).Distinct());

    private static string Time(long milliseconds) =>
        DateTimeOffset.FromUnixTimeMilliseconds(milliseconds).ToLocalTime()
            .ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string Duration(JobStatus job)
    {
        long end = job.EndedAt == 0 ? DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() : job.EndedAt;
        return job.StartedAt == 0 ? "-" : Quantity.Seconds(Math.Max(0, end - job.StartedAt) / 1000.0);
    }

    // A name with a line break in it must not pass for another row.
    private static string Columns(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return string.Join('\n', rows.Select(row =>
            string.Join("  ", row.Select((cell, column) => cell.ReplaceLineEndings(" ").PadRight(widths[column]))).TrimEnd()));
    }
}
