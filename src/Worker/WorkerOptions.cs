using BspGraph.Protocol.Hosting;

namespace BspGraph.Worker;

/// <summary>How a worker runs. The defaults are those of <c>bspgraph worker</c>.</summary>
internal sealed record WorkerOptions
{
    public ServiceSettings Service { get; init; } = new();

    public required Uri Master { get; init; }

    /// <summary>What logs, lists and metrics call it. Null for the host's name and the port.</summary>
    public string? Name { get; init; }

    /// <summary><c>HOST</c> or <c>HOST:PORT</c> at which other workers reach this one; null for where it listens.</summary>
    public string? Advertise { get; init; }

    /// <summary>The name in other workers' certificates; null for their addresses.</summary>
    public string? PeerTlsName { get; init; }

    public string Domain { get; init; } = "";

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>What a job may need at most.</summary>
    public long MemoryBytes { get; init; } = MachineMemory.Limit();

    /// <summary>Null to take the master's.</summary>
    public string? DataFolder { get; init; }

    /// <summary>Where the master's checkpoint folder is mounted here; null if at the same path.</summary>
    public string? CheckpointFolder { get; init; }

    public string? PluginFolder { get; init; }

    /// <summary>Plug-ins outside the plug-in folder.</summary>
    public IReadOnlyList<string> Plugins { get; init; } = [];

    /// <summary>For copies of uploads and plug-ins. The worker's own, and it need not exist yet.</summary>
    public required string ScratchFolder { get; init; }

    /// <summary>How long a running job may go on after the worker is told to stop.</summary>
    public TimeSpan DrainTime { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>Whether it serves one run of the user who started it, and so reads that user's files wherever they are.</summary>
    public bool Local { get; init; }
}
