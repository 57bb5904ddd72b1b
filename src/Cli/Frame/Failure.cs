namespace BspGraph.Cli;

/// <summary>Turns an exception into one message and an exit code.</summary>
internal static class Failure
{
    private const string DebugVariable = "BSPGRAPH_DEBUG";

    public static int Report(Exception exception)
    {
        while (exception is AggregateException { InnerException: { } inner })
        {
            exception = inner;
        }

        // Ctrl-C reaches local workers too, so what arrives here may be the loss of one.
        if (Interrupt.Token.IsCancellationRequested)
        {
            Terminal.Say("Interrupted.");
            return ExitCode.Interrupted;
        }

        Terminal.Error(Describe(exception));
        if (Environment.GetEnvironmentVariable(DebugVariable) is { Length: > 0 } and not "0")
        {
            Terminal.Say(exception.ToString());
        }

        return exception is InputException ? ExitCode.BadInput : ExitCode.JobFailed;
    }

    public static string Describe(Exception exception) => exception switch
    {
        OutOfMemoryException => "The job ran out of memory. Give it more, or share the graph among the workers of a cluster.",
        IOException or UnauthorizedAccessException or TimeoutException or OperationCanceledException => exception.Message,
        SystemException =>
            $"An internal fault ({exception.GetType().Name}): {exception.Message} Set {DebugVariable}=1 to see where it arose.",
        _ => exception.Message,
    };
}
