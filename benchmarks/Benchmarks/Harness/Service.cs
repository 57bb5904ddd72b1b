using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BspGraph.Benchmarks;

/// <summary>A command that runs beside the benchmark, and can be signalled and started again. Its messages are kept.</summary>
internal sealed class Service(string name, string[] command, IReadOnlyDictionary<string, string> environment) : IDisposable
{
    private readonly StringBuilder _log = new();
    private Process? _process;

    public string Name => name;

    public bool IsRunning => _process is { HasExited: false };

    public int ExitCode => _process!.ExitCode;

    public long PeakBytes
    {
        get
        {
            _process!.Refresh();
            return _process.PeakWorkingSet64;
        }
    }

    public string Log
    {
        get
        {
            lock (_log)
            {
                return _log.ToString();
            }
        }
    }

    public Service Start()
    {
        Dispose();
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string variable, string value) in environment)
        {
            start.Environment[variable] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += Keep;
        _process.ErrorDataReceived += Keep;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        return this;
    }

    /// <summary>Waits for the pattern to show in the log, and returns its first group.</summary>
    public string Await(string pattern)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromMinutes(1) && IsRunning; Thread.Sleep(50))
        {
            if (Regex.Match(Log, pattern) is { Success: true } match)
            {
                return match.Groups[1].Value;
            }
        }

        throw new InvalidOperationException($"The {name} did not start:\n{Log}");
    }

    /// <summary>Sends a signal such as <c>TERM</c>, <c>STOP</c> or <c>CONT</c>.</summary>
    public void Signal(string signal)
    {
        if (IsRunning)
        {
            using var kill = Process.Start(
                "/bin/sh", ["-c", "kill -s \"$0\" \"$1\"", signal, _process!.Id.ToString(CultureInfo.InvariantCulture)]);
            kill.WaitForExit();
        }
    }

    public bool WaitForExit(TimeSpan patience) => _process!.WaitForExit(patience);

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process?.Dispose();
        _process = null;
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (_log)
        {
            _log.AppendLine(line.Data);
        }
    }
}
