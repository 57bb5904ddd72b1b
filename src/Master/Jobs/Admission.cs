using BspGraph.Protocol.Files;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.V1;
using Grpc.Core;

namespace BspGraph.Master.Jobs;

/// <summary>The limits on a job, checked on its header before any of its files is accepted.</summary>
internal static class Admission
{
    private const int MaxFiles = 10_000;
    private const int MaxTasks = 10_000;
    private const int MaxWorkers = 1024;
    private const int MaxHeaderBytes = 2 << 20;

    public static void Check(JobHeader header, MasterOptions options)
    {
        Require(header.Files.Count <= MaxFiles, $"A job can upload at most {MaxFiles} files. Put the graph in the data folder.");
        Require(header.Tasks.Count <= MaxTasks, $"A job can have at most {MaxTasks} runs.");
        Require(header.Workers is >= 0 and <= MaxWorkers && header.Threads >= 0, $"A job can use at most {MaxWorkers} workers.");
        Require(header.CalculateSize() <= MaxHeaderBytes, $"The job's names take more than {ByteSize.Format(MaxHeaderBytes)}.");
        Require(header.Files.Any(file => file.Name == JobPaths.Spec), "The job has no description.");
        foreach (var file in header.Files)
        {
            bool plugin = file.Name.StartsWith(JobPaths.Plugins, StringComparison.Ordinal);
            bool known = plugin || file.Name == JobPaths.Spec || file.Name.StartsWith(JobPaths.Inputs, StringComparison.Ordinal);
            Require(
                known && file.Bytes >= 0 && JobPaths.IsSafeName(file.Name), $"'{file.Name}' cannot be the name of an upload.");
            Require(!plugin || options.AllowPluginUpload, "This cluster takes no uploaded plug-ins.");
        }

        double bytes = header.Files.Sum(file => (double)file.Bytes);
        Require(
            bytes <= options.MaxUploadBytes,
            $"The upload of {ByteSize.Format((long)bytes)} is over the limit of {ByteSize.Format(options.MaxUploadBytes)}. " +
            "Put the graph in the cluster's data folder and name it as data:PATH, or raise the master's --max-upload.");
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw RpcErrors.Refusal(StatusCode.InvalidArgument, message);
        }
    }
}
