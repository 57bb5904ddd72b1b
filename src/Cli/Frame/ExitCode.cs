namespace BspGraph.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int JobFailed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}
