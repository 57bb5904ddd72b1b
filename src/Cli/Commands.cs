using System.CommandLine;

namespace BspGraph.Cli;

/// <summary>
/// The commands, in the order of the help. Only the one that the user named is built, so only its code is loaded.
/// </summary>
internal static class Commands
{
    public static readonly CommandEntry[] All =
    [
        new("run", RunCommand.Create),
        new("compare", _ => Comparing.CompareCommand.Create()),
        new("score", _ => Scoring.ScoreCommand.Create()),
        new("info", _ => InfoCommand.Create()),
        new("convert", _ => ConvertCommand.Create()),
        new("programs", _ => ProgramsCommand.Create()),
        new("plan", _ => Planning.PlanCommand.Create()),
        new("calibrate", _ => Planning.CalibrateCommand.Create()),
        new("graph500", _ => Graph500.Graph500Command.Create()),
        new("master", _ => Cluster.MasterCommand.Create()),
        new("worker", _ => Cluster.WorkerCommand.Create()),
        new("jobs", _ => Cluster.JobsCommand.Create()),
    ];
}

/// <param name="Name">The word after <c>bspgraph</c>.</param>
/// <param name="Create">Builds the command. It gets the whole command line, in case its flags depend on that.</param>
internal sealed record CommandEntry(string Name, Func<string[], Command> Create);
