using BspGraph.Master.Jobs;
using BspGraph.Master.Membership;
using BspGraph.Protocol.Exchange;
using BspGraph.Protocol.V1;
using What = BspGraph.Protocol.V1.WorkerMessage.WhatOneofCase;

namespace BspGraph.Master.Scheduling;

/// <summary>
/// One epoch of a job on a fixed set of workers. All workers prepare, then all start; from there the ranks run by themselves, and
/// the master only hears of them.
/// </summary>
internal sealed class Attempt : IDisposable
{
    private readonly Job _job;
    private readonly JobStore _store;
    private readonly Dictionary<WorkerSession, Ready> _ready = [];
    private readonly Dictionary<(Output.Types.Kind, int), HashSet<int>> _stored = [];
    private readonly Dictionary<int, ReportData> _reports = [];
    private readonly Dictionary<long, (int Ranks, Checkpointed Total)> _checkpoints = [];
    private readonly HashSet<int> _finished = [];
    private readonly HashSet<string> _warnings = [];
    private readonly RankProgress?[] _progress;
    private readonly string _checkpointPath;
    private GatherHub? _hub;

    /// <param name="job">Its epoch is already that of this attempt.</param>
    /// <param name="hosts">Each rank's worker.</param>
    /// <param name="store">Keeps the job's checkpoints.</param>
    public Attempt(Job job, WorkerSession[] hosts, JobStore store)
    {
        (_job, _store, Hosts, Workers) = (job, store, hosts, [.. hosts.Distinct()]);
        _checkpointPath = store.FenceCheckpoints(job);
        Id = new AttemptRef { Job = job.Id, Epoch = job.Epoch };
        _progress = new RankProgress[hosts.Length];
        var places = Array.ConvertAll(
            hosts, host => new RankPlace { Worker = host.Name, Address = host.Hello.Address, Domain = host.Hello.Domain });
        foreach (var worker in Workers)
        {
            worker.Attempt = Id;
            var prepare = new Prepare
            {
                Header = job.Header,
                Ranks = { places },
                HostedRanks = { Enumerable.Range(0, hosts.Length).Where(rank => hosts[rank] == worker) },
                FinishedTasks = { job.FinishedTasks },
                CheckpointPath = _checkpointPath,
                TraceParent = job.TraceParent,
            };
            worker.Send(new MasterMessage { Attempt = Id, Prepare = prepare });
        }
    }

    public AttemptRef Id { get; }

    /// <summary>Each rank's worker.</summary>
    public WorkerSession[] Hosts { get; }

    public WorkerSession[] Workers { get; }

    public bool IsDone => _finished.Count == Hosts.Length;

    public IEnumerable<RankStatus> Status() =>
        Hosts.Select((host, rank) => new RankStatus { Worker = host.Name, Progress = _progress[rank] });

    public TaskCompletionSource<Link>? ExpectLink(int rank) => (_hub ??= new GatherHub(Hosts.Length)).Slot(rank);

    /// <summary>Returns the failure that ends the attempt, if this message brings one.</summary>
    public Failure? Receive(WorkerSession from, WorkerMessage message)
    {
        switch (message.WhatCase)
        {
            case What.Failed:
                return message.Failed;
            case What.Ready:
                return _ready.TryAdd(from, message.Ready) && _ready.Count == Workers.Length ? Start() : null;
            case var _ when Hosts.ElementAtOrDefault(message.Rank) != from:
                break;
            case What.Progress:
                _progress[message.Rank] = message.Progress;
                break;
            case What.Loaded when !_job.IsLoaded:
                _job.Record(new JobEvent { Loaded = message.Loaded });
                break;
            case What.Output when !_job.Has(message.Output):
                Collect(message.Rank, message.Output);
                break;
            case What.Checkpointed:
                Collect(message.Checkpointed);
                break;
            case What.Warning when _warnings.Count < Job.MaxLogLines && _warnings.Add(message.Warning):
                _job.Record(new JobEvent { Warning = message.Warning });
                break;
            case What.Trace:
                _job.Record(new JobEvent { Trace = message.Trace });
                break;
            case What.Finished:
                _finished.Add(message.Rank);
                break;
        }

        return null;
    }

    /// <summary>Tells the workers to stop. Each stays occupied until it says that it has.</summary>
    public void Dispose()
    {
        Array.ForEach(Workers, worker => worker.Send(new MasterMessage { Attempt = Id, Stop = new Nothing() }));
        _hub?.Dispose();
    }

    private Failure? Start()
    {
        long bytesPerRank = _ready.Values.Max(ready => ready.EstimatedBytes) / Hosts.Length;
        if (Placement.Shortfall(Hosts, bytesPerRank) is { } shortfall)
        {
            string message = $"The job will not fit in memory: {shortfall}. Add machines, or give the workers more memory.";
            return new Failure { Kind = Failure.Types.Kind.Input, Message = message };
        }

        var blind = Workers.FirstOrDefault(worker => !_ready[worker].SeesCheckpoints);
        if (_checkpointPath.Length > 0 && blind is not null)
        {
            _job.Record(new JobEvent
            {
                Warning = $"The job runs without checkpoints, since worker {blind.Name} does not see the master's checkpoint " +
                    "folder. Put --checkpoint-dir on storage that they share.",
            });
        }

        bool startOver = StartOverIfCodeChanged();
        _job.Record(new JobEvent { Started = new Started { BytesPerRank = bytesPerRank } });
        var start = new Start { UseCheckpoints = blind is null, StartOver = startOver };
        Array.ForEach(Workers, worker => worker.Send(new MasterMessage { Attempt = Id, Start = start }));
        return null;
    }

    // A job's runs are averaged and take figures from each other, so they must not come from two versions of a program.
    private bool StartOverIfCodeChanged()
    {
        string[] changed = [.. _ready.Values.SelectMany(ready => ready.ChangedPrograms).Distinct()];
        if (changed.Length == 0)
        {
            return false;
        }

        _store.DeleteCheckpoints(_checkpointPath);
        string reason = $"The code of {string.Join(" and ", changed)} has changed since the job's first runs finished, " +
            "so the job starts again from its input.";
        _job.Record(new JobEvent { StartedOver = new StartedOver { Reason = reason } });
        return true;
    }

    private void Collect(int rank, Output output)
    {
        var key = (output.Kind, output.Task);
        var ranks = _stored.TryGetValue(key, out var known) ? known : _stored[key] = [];
        if (output.Report is not null)
        {
            _reports[output.Task] = output.Report;
        }

        if (ranks.Add(rank) && ranks.Count == Hosts.Length)
        {
            if (output.Kind == Output.Types.Kind.Task && _reports.Remove(output.Task, out var report))
            {
                (report.Recoveries, output.Report) = (_job.Recoveries, report);
            }

            _job.Record(new JobEvent { Output = output });
        }
    }

    private void Collect(Checkpointed part)
    {
        var (ranks, total) = _checkpoints.Remove(part.Superstep, out var known)
            ? known
            : (0, new Checkpointed { Superstep = part.Superstep });
        (total.Bytes, total.Seconds) = (total.Bytes + part.Bytes, Math.Max(total.Seconds, part.Seconds));
        if (ranks + 1 == Hosts.Length)
        {
            _job.Record(new JobEvent { Checkpointed = total });
        }
        else
        {
            _checkpoints[part.Superstep] = (ranks + 1, total);
        }
    }
}
