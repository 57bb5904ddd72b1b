using BspGraph.Master.Jobs;
using BspGraph.Master.Membership;
using BspGraph.Protocol.V1;
using Microsoft.Extensions.Logging;
using What = BspGraph.Protocol.V1.WorkerMessage.WhatOneofCase;

namespace BspGraph.Master.Scheduling;

/// <summary>
/// Puts queued jobs on workers, and again when one is lost. It runs under the <see cref="Coordinator"/>'s lock.
/// </summary>
internal sealed class Scheduler(JobStore store, MasterOptions options, ILogger log)
{
    /// <summary>In the order of joining.</summary>
    public List<WorkerSession> Workers { get; } = [];

    /// <summary>The jobs that have not ended, oldest first.</summary>
    public List<QueuedJob> Queue { get; } = [];

    public QueuedJob? Running(AttemptRef? id) => id is null ? null : Queue.Find(queued => id.Equals(queued.Attempt?.Id));

    public void Join(WorkerSession worker)
    {
        // Two live processes cannot hold one port, so there is no need to wait for the old one's silence.
        if (Workers.Find(old => old.Host == worker.Host && old.Hello.Address == worker.Hello.Address) is { } replaced)
        {
            Leave(replaced, "it restarted or reconnected");
        }

        Workers.Add(worker);
        log.WorkerJoined(worker.Name, worker.Hello.Address, worker.Hello.Threads);
    }

    public void Leave(WorkerSession worker, string reason)
    {
        if (Workers.Remove(worker))
        {
            log.WorkerLeft(worker.Name, reason);
            worker.Disconnect();
            if (Running(worker.Attempt) is { } queued)
            {
                Interrupt(queued, $"Worker {worker.Name} was lost: {reason}.");
            }
        }
    }

    public void Receive(WorkerSession worker, WorkerMessage message)
    {
        worker.Silence = TimeSpan.Zero;
        bool current = message.Attempt is not null && message.Attempt.Equals(worker.Attempt);
        switch (message.WhatCase)
        {
            case What.Heartbeat:
                worker.ResidentBytes = message.Heartbeat.ResidentBytes;
                break;
            case What.Draining:
                worker.Draining = true;
                log.WorkerDraining(worker.Name);
                break;
            case What.Stopped when current && Running(message.Attempt) is null:
                worker.Attempt = null;
                break;
            case var _ when current && Running(message.Attempt) is { } queued:
                Advance(queued, worker, message);
                break;
        }
    }

    /// <summary>Starts what can start. A job that asks for more workers than the cluster has holds up no other.</summary>
    public void Dispatch()
    {
        bool held = false;
        foreach (var queued in Queue.Where(queued => queued.Attempt is null))
        {
            var placement = held
                ? new Placement(null, "earlier jobs")
                : Placement.For(queued, Workers, options.ReplacementWait, Environment.TickCount64);
            (queued.WaitingFor, held) = (placement.WaitingFor, held || placement.HoldsQueue);
            if (placement.Hosts is { } hosts)
            {
                var job = queued.Job;
                var placed = new Placed { Epoch = job.Epoch + 1, Workers = { hosts.Select(host => host.Name) } };
                job.Record(new JobEvent { Placed = placed });
                queued.Attempt = new Attempt(job, hosts, store);
                log.JobPlaced(job.Id, job.Epoch, hosts.Length, queued.Attempt.Workers.Length);
            }
        }
    }

    public void End(QueuedJob queued, JobState state, Failure? failure = null)
    {
        queued.Attempt?.Dispose();
        Queue.Remove(queued);
        queued.Job.Record(new JobEvent { Ended = new Ended { State = state, Failure = failure } });
        log.JobEnded(queued.Job.Id, state, failure?.Message ?? "");
    }

    private void Advance(QueuedJob queued, WorkerSession worker, WorkerMessage message)
    {
        var attempt = queued.Attempt!;
        var failure = attempt.Receive(worker, message);
        if (failure is { Kind: Failure.Types.Kind.Connection })
        {
            if (failure.HasPeer && attempt.Hosts.ElementAtOrDefault(failure.Peer) is { } peer)
            {
                queued.Unreachable[peer] = queued.Unreachable.GetValueOrDefault(peer) + 1;
            }

            Interrupt(queued, failure.Message);
        }
        else if (failure is not null || attempt.IsDone)
        {
            End(queued, failure is null ? JobState.Done : JobState.Failed, failure);
        }
    }

    private void Interrupt(QueuedJob queued, string reason)
    {
        var job = queued.Job;
        bool counts = !queued.Attempt!.Workers.Any(worker => worker.Draining);
        if (counts && job.Failures >= options.MaxRetries)
        {
            string message = $"{reason} The job has used up its retries (--max-retries {options.MaxRetries} on the master).";
            End(queued, JobState.Failed, new Failure { Kind = Failure.Types.Kind.Connection, Message = message });
            return;
        }

        queued.Attempt.Dispose();
        (queued.Attempt, queued.InterruptedAt) = (null, Environment.TickCount64);
        job.Record(new JobEvent { Interrupted = new Interrupted { Reason = reason, Counts = counts } });
        log.JobInterrupted(job.Id, job.Epoch, reason);
    }
}
