using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace BspGraph.Benchmarks;

/// <summary>A command that runs beside the benchmark, and can be signalled and started again. Its messages are kept.</summary>
internal sealed class Service(string name, string[] command, IReadOnlyDictionary<string, string> environment) : IDisposable
{
    private readonly StringBuilder _log = new();
    private Process? _process;

    public string Name => name;

    public bool IsRunning => _process is { HasExited: false };

    public int ExitCode => _process!.ExitCode;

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
