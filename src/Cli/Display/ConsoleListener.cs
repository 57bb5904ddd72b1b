using BspGraph.Engine;
using BspGraph.Jobs;

namespace BspGraph.Cli;

/// <summary>Shows a job's progress, notes and warnings. A command derives from it to take the results.</summary>
internal class ConsoleListener : IJobListener, IDisposable
{
    private readonly ProgressDisplay _display = new();
    private readonly HashSet<string> _notes = [];
    private readonly string[] _taskNames;

    public ConsoleListener(JobSpec job)
    {
        _taskNames = new string[job.Tasks.Count];
        for (int task = 0; task < _taskNames.Length; task++)
        {
            _taskNames[task] = job.Tasks[task].Program + (_taskNames.Length > 1 ? $" ({task + 1} of {_taskNames.Length})" : "");
        }

        _display.Show("loading " + job.Graph.Name);
    }

    /// <summary>Empty until the graph is loaded.</summary>
    public GraphFacts Facts { get; private set; } = new();

    public double LoadSeconds { get; private set; }

    public virtual void Loaded(GraphFacts facts, double seconds)
    {
        (Facts, LoadSeconds) = (facts, seconds);
        _display.Show(_taskNames.Length > 0 ? _taskNames[0] : null);
        Tell(facts.Notes);
    }

    public virtual void GraphExported(ExportedGraph graph)
    {
    }

    public virtual void PartitionExported(IEnumerable<Table> rows)
    {
    }

    public virtual void Progress(int task, RunProgress progress, WorkerTimes times, long sentBytes) =>
        _display.Show(_taskNames[task], progress);

    public void Trace(string line) => Terminal.Say(line);

    public void Warn(string message) => Terminal.Warn(message);

    public virtual void TaskFinished(int task, TaskReport report, IEnumerable<Table> rows) => Tell(report.Run.Notes);

    /// <summary>Shows what the command does between tasks, such as "writing". Null shows nothing.</summary>
    public void ShowActivity(string? activity) => _display.Show(activity);

    public virtual void Dispose() => _display.Dispose();

    // Several seeds, or a job that resumes, would repeat a note.
    private void Tell(IReadOnlyList<string> notes)
    {
        foreach (string note in notes)
        {
            if (_notes.Add(note))
            {
                Action<string> say = Facts.Warnings.Contains(note) ? Terminal.Warn : Terminal.Note;
                say(note);
            }
        }
    }
}
