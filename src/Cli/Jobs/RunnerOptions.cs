using System.CommandLine;
using BspGraph.Jobs;

namespace BspGraph.Cli;

/// <summary>The flags that say where a job runs.</summary>
internal sealed class RunnerOptions
{
    public const int MaxWorkers = 1024;
    public const int MaxThreads = 1024;

    private readonly Option<string> _threads;
    private readonly Option<string>? _workers;
    private readonly Option<string> _master;
    private readonly Option<string> _tokenFile;

    /// <param name="command">The command that gets the flags.</param>
    /// <param name="withWorkers">False for a command that gives <c>--workers</c> a meaning of its own.</param>
    public RunnerOptions(Command command, bool withWorkers = true)
    {
        const string Section = HelpLayout.Placement;
        _threads = command.AddFlag("--threads", "N", "Threads per process. Default: all cores, shared out among local workers.", Section);
        _workers = withWorkers
            ? command.AddFlag("--workers", "N", "Start N worker processes on this machine. With --master, wait for N workers.", Section)
            : null;
        _master = command.AddFlag("--master", "URL", "Run on that cluster. By default the job runs in this process.", Section);
        _tokenFile = command.AddFlag("--token-file", "FILE", "A file with the cluster's token. Default: BSPGRAPH_TOKEN.", Section);
    }

    /// <summary>The checked flags. Change <see cref="RunnerChoice.Workers"/> to run on another number of workers.</summary>
    public RunnerChoice Read(ParseResult parse) => new(
        (int?)parse.GetInteger(_threads, 1, MaxThreads),
        _workers is null ? null : (int?)parse.GetInteger(_workers, 1, MaxWorkers),
        parse.GetText(_master),
        parse.GetText(_tokenFile));

    public IJobRunner Bind(ParseResult parse, ProgramCatalog? programs = null) => Read(parse).CreateRunner(programs ?? new ProgramCatalog([]));
}
