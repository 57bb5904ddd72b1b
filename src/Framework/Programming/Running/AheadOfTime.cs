using System.Runtime.CompilerServices;

namespace BspGraph.Running;

/// <summary>
/// Shows the ReadyToRun compiler the engine's code for a program's types. It follows only direct calls, and the engine reaches
/// that code through virtual ones, so every run would otherwise begin by compiling it. Nothing here ever runs.
/// </summary>
internal static class AheadOfTime
{
    /// <summary>False, which no compiler can know.</summary>
    public static bool Never => Environment.ProcessorCount == 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Reach<TValue, TMessage>()
        where TValue : unmanaged
        where TMessage : unmanaged
    {
        using var run = new ProgramRun<TValue, TMessage>(null!, null!, null, default, null!, null!, null!);
        run.Execute();
        new TypedLane<TValue, TMessage>(run, null!, 0).Call([]);

        run.Mailbox.Enter(null!);
        run.Mailbox.Converse(run.Mailbox.Wishes);
        run.Mailbox.Settle(endsRound: true);
        run.Mailbox.Leave();
    }
}
