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
    private readonly Option<string> _authority;
    private readonly Option<bool>? _detach;
    private readonly Option<string>? _attach;

    /// <param name="command">The command that gets the flags.</param>
    /// <param name="withWorkers">False for a command that gives <c>--workers</c> a meaning of its own.</param>
    /// <param name="canDetach">True for a command that calls <see cref="RunnerChoice.TryDetach"/>.</param>
    public RunnerOptions(Command command, bool withWorkers = true, bool canDetach = false)
    {
        const string Section = HelpLayout.Placement;
        _threads = command.AddFlag(
            "--threads", "N", "Threads per process. Default: all cores, shared out among local workers.", Section);
        _workers = withWorkers
            ? command.AddFlag(
                "--workers", "N", "Start N worker processes on this machine. With --master, wait for N workers.", Section)
            : null;
        _master = command.AddFlag("--master", "URL", "Run on that cluster. By default the job runs in this process.", Section);
        _tokenFile = command.AddFlag(
            "--token-file", "FILE", "A file with the cluster's token. Default: BSPGRAPH_TOKEN.", Section);
        _authority = command.AddFlag(
            "--tls-ca", "FILE", "The PEM authorities to trust. Default: BSPGRAPH_TLS_CA, or the system's.", Section);
        if (canDetach)
        {
            _detach = command.AddSwitch("--detach", "With --master: queue the job, print its id and return.", Section);
            _attach = command.AddFlag(
                "--attach", "JOB", "With --master: follow the job that this command detached earlier.", Section);
        }
    }

    /// <summary>The checked flags. Change <see cref="RunnerChoice.Workers"/> to run on another number of workers.</summary>
    public RunnerChoice Read(ParseResult parse)
    {
        var choice = new RunnerChoice(
            (int?)parse.GetInteger(_threads, 1, MaxThreads),
            _workers is null ? null : (int?)parse.GetInteger(_workers, 1, MaxWorkers),
            parse.GetText(_master),
            parse.GetText(_tokenFile))
        {
            TlsAuthority = parse.GetText(_authority),
            Detach = _detach is not null && parse.Has(_detach),
            Attach = _attach is null ? null : parse.GetText(_attach),
        };
        return choice switch
        {
            { Detach: true, Attach: not null } =>
                throw new InputException("--detach and --attach contradict each other. Give one of them."),
            { Master: null, Detach: true } =>
                throw new InputException("--detach needs --master URL: only a cluster outlives this command."),
            { Master: null, Attach: not null } => throw new InputException("--attach needs --master URL."),
            _ => choice,
        };
    }

    public IJobRunner Bind(ParseResult parse, ProgramCatalog? programs = null) =>
        Read(parse).CreateRunner(programs ?? new ProgramCatalog([]));
}
