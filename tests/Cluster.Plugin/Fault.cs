using System.Diagnostics;
using System.Globalization;

namespace BspGraph.Cluster.Plugin;

/// <summary>
/// Strikes its own process at an exact point, which <c>TEST_FAULT</c> gives as <c>kill|freeze POINT NUMBER</c>. A point is a
/// superstep of <see cref="Relay"/>, or the start of one of the engine's activities, counted from 1.
/// </summary>
internal static class Fault
{
    private static readonly string[] Plan = Environment.GetEnvironmentVariable("TEST_FAULT")?.Split(' ') ?? [];

    public static void At(string point, long number)
    {
        if (Plan is not [string action, string where, string when] || where != point
            || long.Parse(when, CultureInfo.InvariantCulture) != number)
        {
            return;
        }

        if (action == "freeze")
        {
            using var stop = Process.Start("/bin/sh", ["-c", "kill -s STOP $PPID"]);
            stop.WaitForExit();
        }
        else
        {
            Process.GetCurrentProcess().Kill();
        }
    }
}
