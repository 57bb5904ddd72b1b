using System.Globalization;
using System.Security.Cryptography;
using BspGraph.Protocol.Files;
using BspGraph.Protocol.V1;
using Microsoft.Extensions.Logging;

namespace BspGraph.Master.Jobs;

/// <summary>The state folder, which one master at a time may use, and the jobs' folders on the checkpoint storage.</summary>
internal sealed class JobStore : IDisposable
{
    private const string EpochPrefix = "epoch-";

    private readonly MasterOptions _options;
    private readonly ILogger _log;
    private readonly string _jobs;
    private readonly FileStream _lock;

    public JobStore(MasterOptions options, ILogger log)
    {
        (_options, _log, _jobs) = (options, log, Path.Combine(options.StateFolder, "jobs"));
        string lockFile = Path.Combine(options.StateFolder, "lock");
        try
        {
            Directory.CreateDirectory(_jobs);

            // The system releases this lock when its holder dies, however that happens.
            _lock = new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                e is IOException && File.Exists(lockFile) && !IsReadable(lockFile)
                    ? $"Another master is using the state folder {options.StateFolder}. Stop it, or give another --state-dir."
                    : $"The state folder {options.StateFolder} cannot be used: {e.Message}",
                e);
        }
    }

    /// <summary>The jobs that earlier masters left, oldest first.</summary>
    public List<Job> Load()
    {
        List<Job> jobs = [];
        foreach (var folder in Directory.GetDirectories(_jobs).Select(path => new JobFolder(path)))
        {
            try
            {
                if (File.Exists(folder.Journal))
                {
                    jobs.Add(new Job(folder, Journal.Open(folder.Journal), _options.Durable, _log));
                }
                else if (folder.Id.All(char.IsAsciiHexDigitLower) && Directory.Exists(folder.Inputs))
                {
                    JobPaths.TryDelete(folder.Root);
                }
            }
            catch (Exception e) when (e is IOException or InvalidDataException or UnauthorizedAccessException)
            {
                _log.JobUnreadable(folder.Root, e.Message);
            }
        }

        return [.. jobs.OrderBy(job => job.Number)];
    }

    /// <summary>Ids are random, so that masters which share checkpoint storage never meet there.</summary>
    public JobFolder NewFolder()
    {
        var folder = new JobFolder(Path.Combine(_jobs, RandomNumberGenerator.GetHexString(12, lowercase: true)));
        Directory.CreateDirectory(folder.Inputs);
        Directory.CreateDirectory(folder.Incoming);
        Directory.CreateDirectory(folder.Outputs);
        return folder;
    }

    /// <summary>Makes a job of a folder whose inputs are complete.</summary>
    public Job Commit(JobFolder folder, JobHeader header, long number)
    {
        var journal = new Journal(folder.Journal);
        var submitted = new Submitted { Header = header, Number = number };
        journal.Append(
            new JobEvent { Time = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), Submitted = submitted }, _options.Durable);
        return new Job(folder, journal, _options.Durable, _log);
    }

    /// <summary>
    /// Moves the job's checkpoints to a folder named for its current epoch, and returns that path under the checkpoint folder. A
    /// worker of an earlier epoch that wakes up late can then neither overwrite nor prune them.
    /// </summary>
    public string FenceCheckpoints(Job job)
    {
        if (_options.CheckpointFolder is null)
        {
            return "";
        }

        string name = EpochPrefix + job.Epoch.ToString("D6", CultureInfo.InvariantCulture);
        try
        {
            var folder = Directory.CreateDirectory(Path.Combine(_options.CheckpointFolder, job.Id));
            var newest = folder.GetDirectories(EpochPrefix + "*").MaxBy(epoch => epoch.Name, StringComparer.Ordinal);
            if (newest is not null && newest.Name != name)
            {
                newest.MoveTo(Path.Combine(folder.FullName, name));
            }

            folder.CreateSubdirectory(name);
            return $"{job.Id}/{name}";
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            job.Record(new JobEvent { Warning = $"The job runs without checkpoints: {e.Message}" });
            return "";
        }
    }

    /// <summary>Deletes a folder that <see cref="FenceCheckpoints"/> gave.</summary>
    public void DeleteCheckpoints(string path)
    {
        if (_options.CheckpointFolder is not null && path.Length > 0)
        {
            // The first rank to write makes the folder again.
            JobPaths.TryDelete(Path.Combine(_options.CheckpointFolder, path));
        }
    }

    /// <summary>
    /// Removes what only a running job needs. If its end is not on disk, the next master runs it again and needs them.
    /// </summary>
    public void Tidy(Job job)
    {
        if (_options.CheckpointFolder is not null)
        {
            JobPaths.TryDelete(Path.Combine(_options.CheckpointFolder, job.Id));
        }

        if (job.Journal.IsWritten)
        {
            JobPaths.TryDelete(job.Folder.Inputs);
            JobPaths.TryDelete(job.Folder.Incoming);
        }
    }

    public void Delete(Job job)
    {
        Tidy(job);
        JobPaths.TryDelete(job.Folder.Root);
    }

    public void Dispose() => _lock.Dispose();

    // Tells a held lock from a read-only disk.
    private static bool IsReadable(string path)
    {
        try
        {
            File.OpenHandle(path).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
