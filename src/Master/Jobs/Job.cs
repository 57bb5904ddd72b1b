using BspGraph.Protocol.Files;
using BspGraph.Protocol.V1;
using Microsoft.Extensions.Logging;

namespace BspGraph.Master.Jobs;

/// <summary>A job's durable state, which changes only by recording an event. The coordinator's lock guards it.</summary>
internal sealed class Job
{
    /// <summary>Warnings, trace lines and checkpoints beyond this many are not kept.</summary>
    public const int MaxLogLines = 100_000;

    private readonly JobStatus _status;
    private readonly bool _durable;
    private readonly ILogger _log;
    private readonly HashSet<(Output.Types.Kind Kind, int Task)> _outputs = [];
    private readonly HashSet<string> _outputFiles = [];
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _logLines;
    private long _startedOverAt;

    /// <param name="folder">The job's own.</param>
    /// <param name="journal">It starts with the submission.</param>
    /// <param name="durable">Whether to wait for the disk.</param>
    /// <param name="log">For a journal that cannot be written.</param>
    public Job(JobFolder folder, Journal journal, bool durable, ILogger log)
    {
        (Folder, Journal, _durable, _log) = (folder, journal, durable, log);
        var events = journal.Read(0);
        var submitted = events.FirstOrDefault()?.Submitted ?? throw new InvalidDataException("Its journal is empty.");
        (Header, Number) = (submitted.Header, submitted.Number);
        _status = new JobStatus
        {
            Id = folder.Id,
            State = JobState.Queued,
            Graph = Header.Graph,
            Tasks = { Header.Tasks },
            SubmittedAt = events[0].Time,
        };
        events.ForEach(Apply);
    }

    /// <summary>Raised for each new event, once it has been applied.</summary>
    public event Action<JobEvent>? Recorded;

    public string Id => _status.Id;

    /// <summary>The span under which workers put theirs; empty without telemetry.</summary>
    public string TraceParent { get; set; } = "";

    public JobFolder Folder { get; }

    public Journal Journal { get; }

    public JobHeader Header { get; }

    public long Number { get; }

    public JobState State => _status.State;

    public bool HasEnded => State is JobState.Done or JobState.Failed or JobState.Cancelled;

    public long EndedAt => _status.EndedAt;

    public int Epoch => _status.Epoch;

    public int Recoveries => _status.Recoveries;

    /// <summary>The interruptions that count against the limit on retries.</summary>
    public int Failures { get; private set; }

    /// <summary>Fixed by the first attempt, since checkpoints are by rank; 0 before it.</summary>
    public int Ranks { get; private set; }

    public long BytesPerRank { get; private set; }

    public bool IsLoaded { get; private set; }

    public List<ReportData> FinishedTasks { get; } = [];

    /// <summary>Completes at the next event.</summary>
    public Task Changed => _changed.Task;

    public bool Has(Output output) => _outputs.Contains((output.Kind, output.Task));

    /// <summary>Whether every rank's part of that file is stored.</summary>
    public bool HasOutputFile(string name) => _outputFiles.Contains(name);

    public JobStatus Status() => _status.Clone();

    /// <summary>The events after a given one, without the outputs that were withdrawn when the job started over.</summary>
    public List<JobEvent> Events(long after) =>
        Journal.Read(after).FindAll(next => next.Number > _startedOverAt || next.Output?.Kind != Output.Types.Kind.Task);

    public void Record(JobEvent next)
    {
        bool minor = IsLogLine(next);
        if (minor && _logLines > MaxLogLines)
        {
            Count(next);
            return;
        }

        if (minor && _logLines == MaxLogLines)
        {
            next = new JobEvent { Warning = $"The job's log has reached {MaxLogLines} lines. Later lines are left out." };
        }

        next.Time = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        try
        {
            Journal.Append(next, flush: _durable && !minor);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            _log.JournalFailed(Id, e.Message);
        }

        Apply(next);
        Recorded?.Invoke(next);
        _changed.SetResult();
        _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private static bool IsLogLine(JobEvent next) => next.HasWarning || next.HasTrace || next.Checkpointed is not null;

    private void Count(JobEvent next)
    {
        _logLines += IsLogLine(next) && _logLines <= MaxLogLines ? 1 : 0;
        _status.Checkpoints += next.Checkpointed is null ? 0 : 1;
    }

    private void Apply(JobEvent next)
    {
        Count(next);
        switch (next.WhatCase)
        {
            case JobEvent.WhatOneofCase.Placed:
                (_status.State, _status.Epoch, Ranks) = (JobState.Running, next.Placed.Epoch, next.Placed.Workers.Count);
                _status.StartedAt = _status.StartedAt == 0 ? next.Time : _status.StartedAt;
                break;
            case JobEvent.WhatOneofCase.Started:
                BytesPerRank = next.Started.BytesPerRank;
                break;
            case JobEvent.WhatOneofCase.Loaded:
                IsLoaded = true;
                break;
            case JobEvent.WhatOneofCase.Output:
                _outputs.Add((next.Output.Kind, next.Output.Task));
                _outputFiles.UnionWith(RowFile.NamesOf(next.Output));
                if (next.Output.Kind == Output.Types.Kind.Task)
                {
                    // Every worker is sent these, and needs no traffic matrix, which would make that the cube of the workers.
                    FinishedTasks.Add(next.Output.Report.Clone());
                    FinishedTasks[^1].Ranks.Clear();
                    _status.FinishedTasks++;
                }

                break;
            case JobEvent.WhatOneofCase.StartedOver:
                _outputs.RemoveWhere(output => output.Kind == Output.Types.Kind.Task);
                _outputFiles.ExceptWith(Enumerable.Range(0, FinishedTasks.Count).Select(RowFile.OfTask));
                FinishedTasks.Clear();
                (_status.FinishedTasks, _startedOverAt) = (0, next.Number);
                break;
            case JobEvent.WhatOneofCase.Interrupted:
                _status.State = JobState.Recovering;
                _status.Recoveries++;
                Failures += next.Interrupted.Counts ? 1 : 0;
                break;
            case JobEvent.WhatOneofCase.Ended:
                (_status.State, _status.Failure, _status.EndedAt) = (next.Ended.State, next.Ended.Failure, next.Time);
                FinishedTasks.Clear();
                Journal.Close();
                break;
        }
    }
}
