using BspGraph.Results;

namespace BspGraph.Engine;

/// <summary>One rank's run of a program, whatever its types.</summary>
internal interface IProgramRun : IDisposable
{
    /// <summary>This rank's rows, once the run has ended.</summary>
    ResultRows Rows { get; }

    /// <summary>All ranks call this together.</summary>
    RunReport Execute();
}

/// <summary>All that the master step can see of a run, besides the aggregators.</summary>
internal readonly record struct RunFacts(
    long Supersteps, long Messages, long Vertices, long Edges, int Level, bool Weighted, bool IsGathered, bool Halted,
        bool HasMail);
