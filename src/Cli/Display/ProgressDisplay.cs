using System.Text;

namespace BspGraph.Cli;

/// <summary>
/// Shows what a job is doing: on a terminal as one line that is redrawn, elsewhere as a plain line now and then. It draws on its
/// own thread, so a superstep pays only for storing its progress, and a long one still shows a running clock.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const int LiveMilliseconds = 100;
    private const int FirstPlainMilliseconds = 1000;
    private const int LongestPlainMilliseconds = 30_000;

    private readonly object _gate = new();
    private string? _activity;
    private RunProgress _progress;
    private bool _disposed;

    public ProgressDisplay() => new Thread(Draw) { IsBackground = true, Name = "progress" }.Start();

    /// <summary>Shows an activity, such as "loading", or a program's name with its progress. Null shows nothing.</summary>
    public void Show(string? activity, RunProgress progress = default)
    {
        lock (_gate)
        {
            (_activity, _progress) = (activity, progress);
            if (activity is null)
            {
                Terminal.ShowStatus("");
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _disposed = true;
            Show(null);
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>The figures come early, since a narrow terminal cuts the end off.</summary>
    internal static string Describe(string activity, RunProgress progress)
    {
        if (progress.Figures is null)
        {
            return activity;
        }

        var line = new StringBuilder(activity).Append(": ");
        line.Append(progress.Phase is { Length: > 0 } ? progress.Phase + ", " : "");
        line.Append(progress.Level > 0 ? $"level {progress.Level}, " : "");
        line.Append(Quantity.Count(progress.ActiveVertices)).Append(" active");
        foreach ((string name, double value) in progress.Figures)
        {
            line.Append(", ").Append(name).Append(' ').Append(Quantity.Figure(value));
        }

        return line.Append(", superstep ").Append(Quantity.Count(progress.Superstep)).ToString();
    }

    private void Draw()
    {
        lock (_gate)
        {
            bool live = Terminal.IsLive;
            int pause = live ? LiveMilliseconds : FirstPlainMilliseconds;
            while (!_disposed && !Monitor.Wait(_gate, pause))
            {
                if (_activity is not null)
                {
                    string line = $"[{Terminal.Seconds:F1} s] {Describe(_activity, _progress)}";
                    (live ? Terminal.ShowStatus : (Action<string>)Terminal.Say)(line);
                }

                // A log of a day's run should stay readable.
                pause = live ? pause : Math.Min(pause + (pause / 4), LongestPlainMilliseconds);
            }
        }
    }
}
