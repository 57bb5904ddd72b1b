using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace BspGraph.Benchmarks;

/// <summary>A process that has run from a cold start to its end.</summary>
/// <param name="Seconds">By the wall clock.</param>
/// <param name="Lines">Its standard output, with the time at which each line arrived.</param>
internal sealed record Execution(double Seconds, IReadOnlyList<(double Seconds, string Text)> Lines)
{
    public string Errors { get; init; } = "";

    public string Output => string.Join('\n', Lines.Select(line => line.Text));

    /// <summary>Runs a process, and throws if it fails.</summary>
    public static Execution Of(string executable, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(executable, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        List<(double, string)> lines = [];
        while (process.StandardOutput.ReadLine() is { } line)
        {
            lines.Add((clock.Elapsed.TotalSeconds, line));
        }

        process.WaitForExit();
        return process.ExitCode == 0
            ? new Execution(clock.Elapsed.TotalSeconds, lines) { Errors = errors.Result }
            : throw new InvalidOperationException(
                $"{executable} {string.Join(' ', arguments)} ended with {process.ExitCode}:\n{errors.Result}");
    }

    /// <summary>The number in the first group of the pattern's last match, on either stream.</summary>
    public double Number(string pattern) => Regex.Matches($"{Errors}\n{Output}", pattern) is [.., Match last]
        ? double.Parse(last.Groups[1].Value, CultureInfo.InvariantCulture)
        : throw new InvalidOperationException($"Nothing matches /{pattern}/ in:\n{Output}");
}
