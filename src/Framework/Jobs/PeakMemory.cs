using System.Buffers.Text;
using System.Diagnostics;

namespace BspGraph.Jobs;

/// <summary>The most memory that this process has had resident.</summary>
internal static class PeakMemory
{
    public static long Read() => OperatingSystem.IsLinux() ? ReadFromKernel() : ReadFromProcess();

    /// <summary>Starts the peak again from the present use, where the system allows it, so that each task has its own.</summary>
    public static void Reset()
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                File.WriteAllBytes("/proc/self/clear_refs", "5"u8);
            }
        }
        catch (Exception refusal) when (refusal is IOException or UnauthorizedAccessException)
        {
            // The peak then covers the earlier tasks too.
        }
    }

    // The Process class would add several milliseconds to a small run.
    private static long ReadFromKernel()
    {
        ReadOnlySpan<byte> status = File.Exists("/proc/self/status") ? File.ReadAllBytes("/proc/self/status") : [];
        int line = status.IndexOf("VmHWM:"u8);
        return line >= 0
            && Utf8Parser.TryParse(status[(line + 6)..].TrimStart(" \t"u8), out long kibibytes, out _) ? kibibytes * 1024 : 0;
    }

    private static long ReadFromProcess()
    {
        using var process = Process.GetCurrentProcess();
        return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
    }
}
