using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Xunit;

namespace BspGraph.Tests;

/// <summary>A child process whose output a test can wait for. Disposing it ends it and its children.</summary>
public sealed class TestProcess : IDisposable
{
    // Only a hang should reach this, however loaded the machine is.
    private static readonly TimeSpan _patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly object _gate = new();
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();
    private int _openPipes = 2;

    public TestProcess(
        string executable,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string?>? environment = null,
        string? workingDirectory = null)
    {
        var start = new ProcessStartInfo(executable, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = workingDirectory,
        };

        // An app host finds the runtime by itself only where that was installed system-wide.
        start.Environment["DOTNET_ROOT"] = DotnetRoot;
        foreach ((string name, string? value) in environment ?? new Dictionary<string, string?>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        Drain(_process.StandardOutput, _output);
        Drain(_process.StandardError, _error);
    }

    /// <summary>The folder of the .NET installation that runs the tests.</summary>
    public static string DotnetRoot { get; } =
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Output => Read(_output);

    public string Error => Read(_error);

    /// <summary>Whether it has a file of that name open, as Linux tells it.</summary>
    public bool HasOpen(string name) => new DirectoryInfo($"/proc/{Id}/fd").EnumerateFileSystemInfos()
        .Any(handle => Path.GetFileName(handle.LinkTarget) == name);

    /// <summary>Writes standard input and closes it.</summary>
    public void SendInput(string text)
    {
        try
        {
            using StreamWriter input = _process.StandardInput;
            input.Write(text);
        }
        catch (IOException)
        {
            // The process ended without reading it all, and its exit code tells why.
        }
    }

    /// <summary>Waits until standard error or standard output matches a regular expression.</summary>
    public Match WaitFor(string pattern)
    {
        Match match = Match.Empty;
        WaitUntil(
            () => (match = Regex.Match($"{_error}\n{_output}", pattern, RegexOptions.Multiline)).Success || _openPipes == 0,
            _patience);
        Assert.True(match.Success, $"The process did not print /{pattern}/.\n{Output}\n{Error}");
        return match;
    }

    /// <summary>Waits until the process, and every child that shares its output, has ended.</summary>
    public ProcessResult Wait(TimeSpan? patience = null)
    {
        bool ended = WaitUntil(() => _openPipes == 0, patience ?? _patience) && _process.WaitForExit(_patience);
        Assert.True(ended, $"The process did not end.\n{Output}\n{Error}");
        return new ProcessResult(_process.ExitCode, Output, Error);
    }

    /// <summary>Sends a signal such as <c>INT</c>, <c>TERM</c>, <c>STOP</c> or <c>CONT</c>. Skips the test on Windows.</summary>
    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using Process kill =
            Process.Start("/bin/sh", ["-c", "kill -s \"$0\" \"$1\"", name, Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    /// <summary>Kills this process alone, with no chance to clean up.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        if (!_process.HasExited)
        {
            _process.Kill(entireProcessTree: true);
            _process.WaitForExit();
        }

        _process.Dispose();
    }

    private string Read(StringBuilder text)
    {
        lock (_gate)
        {
            return text.ToString().ReplaceLineEndings("\n");
        }
    }

    private bool WaitUntil(Func<bool> condition, TimeSpan patience)
    {
        var clock = Stopwatch.StartNew();
        lock (_gate)
        {
            while (!condition())
            {
                TimeSpan left = patience - clock.Elapsed;
                if (left <= TimeSpan.Zero)
                {
                    return false;
                }

                Monitor.Wait(_gate, left);
            }

            return true;
        }
    }

    // On a thread of its own: tests block the pool's threads.
    private void Drain(StreamReader pipe, StringBuilder into) => new Thread(() =>
    {
        char[] buffer = new char[16384];
        int count;
        do
        {
            count = pipe.Read(buffer);
            lock (_gate)
            {
                into.Append(buffer, 0, count);
                _openPipes -= count == 0 ? 1 : 0;
                Monitor.PulseAll(_gate);
            }
        }
        while (count > 0);

        pipe.Dispose();
    })
    { IsBackground = true }.Start();
}
