using System.Runtime.InteropServices;

namespace BspGraph.Cli;

/// <summary>
/// Ctrl-C and SIGTERM. The first signal cancels <see cref="Token"/>, so that the command can clean up. A second one, or the end
/// of the grace period, ends the process: a program may be stuck inside one vertex.
/// </summary>
internal static class Interrupt
{
    private static readonly CancellationTokenSource _source = new();

    // A registration that is collected stops listening.
    private static readonly List<PosixSignalRegistration> _registrations = [];
    private static int _signals;

    public static CancellationToken Token => _source.Token;

    /// <summary>How long a command may take to stop. A service that drains sets <see cref="Timeout.InfiniteTimeSpan"/>.</summary>
    public static TimeSpan Grace { get; set; } = TimeSpan.FromSeconds(5);

    public static void Listen()
    {
        _registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal));
        _registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal));
    }

    private static void OnSignal(PosixSignalContext context)
    {
        context.Cancel = true;
        TimeSpan grace = Interlocked.Increment(ref _signals) == 1 ? Grace : TimeSpan.Zero;
        new Thread(() => ExitAfter(grace)) { IsBackground = true }.Start();
        _source.Cancel();
    }

    private static void ExitAfter(TimeSpan grace)
    {
        Thread.Sleep(grace);
        ScratchFiles.DeleteAll();
        Terminal.Say("Interrupted.");
        Environment.Exit(ExitCode.Interrupted);
    }
}
