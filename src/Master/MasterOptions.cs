using BspGraph.Protocol.Hosting;

namespace BspGraph.Master;

/// <summary>How a master runs. The defaults are those of <c>bspgraph master</c>.</summary>
internal sealed record MasterOptions
{
    public ServiceSettings Service { get; init; } = new();

    public required string StateFolder { get; init; }

    /// <summary>False where the state ends with the process anyway, which spares the waits for the disk.</summary>
    public bool Durable { get; init; } = true;

    /// <summary>The data folder of workers that name none.</summary>
    public string? DataFolder { get; init; }

    /// <summary>Storage that the workers share with the master; null for no checkpoints.</summary>
    public string? CheckpointFolder { get; init; }

    /// <summary>How long a silent worker stays a member.</summary>
    public TimeSpan WorkerTimeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long an interrupted job waits for as many workers as it had, before it resumes on fewer.</summary>
    public TimeSpan ReplacementWait { get; init; } = TimeSpan.FromSeconds(10);

    public int MaxRetries { get; init; } = 8;

    /// <summary>The most jobs that may be uploading, waiting or running.</summary>
    public int MaxQueue { get; init; } = 100;

    /// <summary>For all files of one job.</summary>
    public long MaxUploadBytes { get; init; } = 4L << 30;

    /// <summary>How many ended jobs are kept, with their results.</summary>
    public int KeepJobs { get; init; } = 200;

    public bool AllowPluginUpload { get; init; }
}
