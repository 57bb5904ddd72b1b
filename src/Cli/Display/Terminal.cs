using System.Diagnostics;
using System.Text;

namespace BspGraph.Cli;

/// <summary>
/// All that a person reads: answers on standard output; messages, and under them one live status line, on standard error.
/// </summary>
internal static class Terminal
{
    private const int DefaultWidth = 110;

    private static readonly object _gate = new();
    private static long _started = Stopwatch.GetTimestamp();
    private static int _statusLength;
    private static bool _outputTaken;

    /// <summary>Whether a status line can be redrawn in place.</summary>
    public static bool IsLive => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static int OutputWidth => Console.IsOutputRedirected ? DefaultWidth : Width;

    /// <summary>The time since the command began.</summary>
    public static double Seconds => Stopwatch.GetElapsedTime(_started).TotalSeconds;

    private static int Width => Console.WindowWidth is int width and > 0 ? width : DefaultWidth;

    public static void MarkStart() => _started = Stopwatch.GetTimestamp();

    /// <summary>
    /// Reserves standard output for data, as <c>-o -</c> does. <see cref="Print"/> then goes to standard error.
    /// </summary>
    public static void TakeOutput()
    {
        if (_outputTaken)
        {
            throw new InputException("Only one output can go to standard output ('-'). Give a file name for the other.");
        }

        _outputTaken = true;
    }

    /// <summary>The command's answer, such as its short report.</summary>
    public static void Print(string text) => WriteLine(_outputTaken ? Console.Error : Console.Out, text);

    public static void Say(string message) => WriteLine(Console.Error, message);

    public static void Note(string message) => Say("note: " + message);

    public static void Warn(string message) => Say("warning: " + message);

    public static void Error(string message) => Say("error: " + message);

    /// <summary>Replaces the status line. An empty text removes it.</summary>
    public static void ShowStatus(string text)
    {
        lock (_gate)
        {
            if (text.Length > 0 || _statusLength > 0)
            {
                // A line that wraps could not be redrawn. Spaces erase on every terminal, which escape codes do not.
                int room = Width - 1;
                text = Printable(text).Replace('\n', ' ');
                text = text.Length > room ? text[..room] : text;
                Console.Error.Write("\r" + text.PadRight(Math.Min(_statusLength, room)) + "\r");
                _statusLength = text.Length;
            }
        }
    }

    private static void WriteLine(TextWriter writer, string text)
    {
        lock (_gate)
        {
            ShowStatus("");
            writer.WriteLine(Printable(text));
        }
    }

    /// <summary>Messages quote ids and file names, whose control characters a terminal would obey.</summary>
    private static string Printable(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (char c in text.Replace("\r\n", "\n", StringComparison.Ordinal))
        {
            _ = char.IsControl(c) && c is not ('\n' or '\t')
                ? safe.Append("\\x").Append(Convert.ToHexStringLower([(byte)c]))
                : safe.Append(c);
        }

        return safe.ToString();
    }
}
