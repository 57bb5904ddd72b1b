using System.Diagnostics;
using BspGraph.Checkpoints;
using BspGraph.Exchange;
using BspGraph.Levels;
using BspGraph.Memory;
using BspGraph.Messaging;
using BspGraph.Results;

namespace BspGraph.Engine;

/// <summary>Carries out what a program's master step asks for.</summary>
internal sealed partial class ProgramRun<TValue, TMessage> : IProgramRun
    where TValue : unmanaged
    where TMessage : unmanaged
{
    private readonly RunContext _context;
    private readonly VertexProgram<TValue, TMessage>.VertexStep _compute;
    private readonly Action<VertexProgram<TValue, TMessage>.Master> _coordinate;
    private readonly Action<VertexProgram<TValue, TMessage>.Columns> _output;
    private readonly ProgramChannel[] _channels;
    private readonly Journal _journal;
    private readonly long _started = Stopwatch.GetTimestamp();
    private Stage? _stage;

    // A gathered stage keeps the order that its first sweep drew, so a replay must find that draw again.
    private ulong? _orderDraw;

    public ProgramRun(
        RunContext context,
        VertexProgram program,
        Combiner<TMessage>? combiner,
        GatherLimit limit,
        VertexProgram<TValue, TMessage>.VertexStep compute,
        Action<VertexProgram<TValue, TMessage>.Master> coordinate,
        Action<VertexProgram<TValue, TMessage>.Columns> output)
    {
        (_context, _compute, Step, _coordinate, _output) = (context, compute, compute, coordinate, output);
        Levels = new LevelStack<TValue>(context, limit);
        Mailbox = new Mailbox<TMessage>(
            context.Probe is { DisablesCombiner: true } ? null : combiner, context.Probe?.ShuffleSeed);
        Requests = new Requests<TValue>(() => Levels.Values);
        _channels = ChannelDiscovery.Find(program, Mailbox, Requests, Mutations);
        _journal = new Journal(_channels, records: context.Checkpointer != null);
        Rows = new ResultRows(context.Graph.Names, context.Peers, context.Team);
    }

    public LevelStack<TValue> Levels { get; }

    public Mailbox<TMessage> Mailbox { get; }

    public Requests<TValue> Requests { get; }

    public Mutations<TValue> Mutations { get; } = new();

    public Reporter Reporter { get; } = new();

    public ResultRows Rows { get; }

    public long LeastId => _context.LeastId;

    public RunFacts Facts { get; private set; }

    public VertexProgram<TValue, TMessage>.VertexStep Step { get; private set; }

    // Made on demand, so that a run of expansions sets up only the level where it ends.
    private Stage Stage => _stage ??=
        new Stage(_context, Levels.Partition, _channels, (stage, thread) => new TypedLane<TValue, TMessage>(this, stage, thread));

    public RunReport Execute()
    {
        StartLevel();
        _context.Checkpointer?.Resume(Restore);
        var master = new VertexProgram<TValue, TMessage>.Master(this);
        try
        {
            Coordinate(master);
            int early = Rows.ColumnCount;
            _output(master.Columns);
            Rows.Finish(Levels.Bottom.Slots, early);
        }
        catch (Exception exception) when (Failures.IsProgramsFault(exception, _context.Peers))
        {
            throw Failures.BetweenVertices(exception, Facts.Supersteps);
        }

        if (Rows.Communities is { } communities)
        {
            Reporter.Report("communities", communities);
        }

        return new RunReport
        {
            Supersteps = Facts.Supersteps,
            Converged = Reporter.Converged,
            Messages = Facts.Messages,
            ComputeSeconds = Stopwatch.GetElapsedTime(_started).TotalSeconds,
            Figures = Reporter.Figures,
            Notes = Reporter.Notes,
        };
    }

    /// <summary>The superstep loop: one superstep, or with <paramref name="classes"/> one sweep.</summary>
    public void RunRound(VertexProgram<TValue, TMessage>.VertexStep? step, int? classes)
    {
        ulong draw = _context.KeyFor((2 * Facts.Supersteps) + 1);
        draw = classes != null && Facts.IsGathered ? _orderDraw ??= draw : draw;
        if (TryReplay(out long leftNoOrder))
        {
            _orderDraw = leftNoOrder == 0 ? _orderDraw : null;
            return;
        }

        if (classes != null && Facts.HasMail)
        {
            throw new InvalidOperationException("A sweep cannot start while messages or responses wait to be read.");
        }

        Step = _context.Probe == null ? step ?? _compute
            : Probing<TValue, TMessage>.Watch(step ?? _compute, _context.Probe, Levels.Depth);
        Turn turn = classes == null
            ? Turn.AllAtOnce
            : new Turn(draw, Facts.IsGathered ? 0 : classes.Value, 0, InSweep: true);
        Status status = RunSuperstep(turn);
        while (!turn.EndsRound)
        {
            status = RunSuperstep(turn = turn with { Class = turn.Class + 1 });
        }

        _journal.Record(Facts, _orderDraw == null ? 1 : 0);
        _context.Checkpointer?.SaveIfDue(Facts.Supersteps, status.Has(Signals.CheckpointDue), Save);
    }

    public void WakeAll() => Perform(() =>
    {
        Stage.Frontier.WakeAll();
        Facts = Facts with { Halted = Facts.Vertices == 0 };
    });

    public void Contract(Labels labels, Func<TValue, TValue, TValue>? merge) => Perform(() =>
    {
        using Activity? activity = RunContext.Activities.StartActivity("contract");
        _ = Stage;
        var membership = Membership.Of(labels, _context.Team);
        EndStage();
        Levels.Contract(membership, merge);
        StartLevel();
    });

    public void Expand(Func<TValue, TValue, TValue>? carry) => Perform(() =>
    {
        if (Levels.Depth == 0)
        {
            throw new InvalidOperationException("There is no contraction to expand.");
        }

        EndStage();
        Levels.Expand(carry);
        StartLevel();
    });

    public double SumOfSquares(KeyedSum totals) => BitConverter.Int64BitsToDouble(Perform(() =>
    {
        _ = Stage;
        return BitConverter.DoubleToInt64Bits(totals.SumOfSquares());
    }));

    public long Find(string name) => Perform(() => _context.Graph.Find(name, Levels.Bottom, _context.Peers));

    public long Import(VertexLabels labels, Func<TValue, long, TValue> take) => Perform(() => _context.Graph.Distribute(
        labels, Levels.Partition, _context.Peers, (slot, label) => Levels.Values[slot] = take(Levels.Values[slot], label)));

    public void Dispose()
    {
        EndStage();
        Levels.Dispose();
        Rows.Dispose();
        _journal.Dispose();
    }

    private void Coordinate(VertexProgram<TValue, TMessage>.Master master)
    {
        try
        {
            _coordinate(master);
        }
        catch (SuperstepCapException)
        {
            Reporter.StoppedAtCap(Facts.Supersteps);
        }

        while (Facts.Level > 0)
        {
            Expand(carry: null);
        }
    }

    private Status RunSuperstep(Turn turn)
    {
        long superstep =
            Facts.Supersteps < _context.Settings.MaxSupersteps ? Facts.Supersteps : throw new SuperstepCapException();
        Status status =
            Stage.RunSuperstep(superstep, turn, _context.Checkpointer is { IsDueByTime: true } ? Signals.CheckpointDue : 0);
        if (status.Has(Signals.Failed))
        {
            throw Failures.AtVertex(_context, Stage, Levels.Depth);
        }

        Facts = Facts with
        {
            Supersteps = superstep + 1,
            Messages = Facts.Messages + status.Messages,
            Halted = !status.Has(Signals.Busy | Signals.Mail),
            HasMail = status.Has(Signals.Mail) && status.Messages > 0,
        };
        if (status.Has(Signals.Mutations))
        {
            Mutate();
        }

        _context.Probe?.SuperstepEnded(superstep, Levels.Depth, Probing<TValue, TMessage>.StatesOf(this, Stage));
        _context.Progress?.Invoke(new RunProgress(superstep + 1, Reporter.Phase, Levels.Depth, status.Active, Reporter.Figures));
        return status;
    }

    private void Mutate()
    {
        if (Rows.ColumnCount > 0 || Levels.Depth > 0)
        {
            throw new InvalidOperationException("Only the user's own graph can be mutated, and only before any column is added.");
        }

        using var state = new Batch();
        Stage.Save(state);
        (Storage.Partition partition, NativeArray<TValue> values, bool[] survived) = Mutations.Build(Levels.Values);
        EndStage();
        Levels.Replace(partition, values);
        Stage.Restore(state, id => partition.Slots.OwnSlotOf(id) is var slot and >= 0 && survived[slot] ? slot : -1);
        for (int slot = 0; slot < survived.Length; slot++)
        {
            if (!survived[slot])
            {
                Stage.Frontier.Awake.Set(slot);
            }
        }

        bool anyAwake = _context.Peers.Any(Stage.Frontier.Awake.Any());
        Facts = Facts with { Vertices = partition.VertexCount, Edges = partition.EdgeCount, Halted = !anyAwake };
    }

    private void StartLevel() => Facts = Facts with
    {
        Vertices = Levels.Partition.VertexCount,
        Edges = Levels.Partition.EdgeCount,
        Level = Levels.Depth,
        Weighted = Levels.Bottom.Weighted,
        IsGathered = Levels.IsGathered,
        Halted = Levels.Partition.VertexCount == 0,
        HasMail = false,
    };

    private void EndStage()
    {
        _stage?.Dispose();
        (_stage, _orderDraw) = (null, null);
    }
}

/// <summary>Unwinds a master step that has run into the cap on supersteps.</summary>
internal sealed class SuperstepCapException : Exception;
