using System.Diagnostics;
using System.Globalization;
using BspGraph.Worker;

namespace BspGraph.Cli.Cluster;

/// <summary>
/// Worker processes that never outlive this one. Each holds the reading end of a pipe, which the system closes when this process
/// ends in any way.
/// </summary>
internal sealed class LocalWorkers : IDisposable
{
    /// <summary>Makes <c>bspgraph worker</c> a local worker. Its value is the parent's scratch folder.</summary>
    public const string Flag = "--child-of";

    private const int KilledExitCode = 128 + 9;

    private readonly List<Process> _processes = [];

    public LocalWorkers(int count, int? threads, Uri master, string token, IReadOnlyList<Plugin> plugins)
    {
        try
        {
            for (int index = 0; index < count; index++)
            {
                // Ranks follow the order of the names.
                string name = "local-" + $"{index}".PadLeft($"{count - 1}".Length, '0');
                int share = (Environment.ProcessorCount + count - 1 - index) / count;
                var start = Executable();
                Array.ForEach(
                    [
                        "worker", Flag, ScratchFiles.Folder, "--master", master.ToString(), "--name", name,
                        "--threads", (threads ?? Math.Max(1, share)).ToString(CultureInfo.InvariantCulture),
                        "--memory", (MachineMemory.Limit() / count).ToString(CultureInfo.InvariantCulture),
                        .. plugins.SelectMany(plugin => (string[])["--plugin", plugin.Path]),
                    ],
                    start.ArgumentList.Add);
                start.Environment[ClusterAccess.TokenVariable] = token;

                // A killed runtime leaves its diagnostic socket and pipes in the temporary folder.
                start.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");
                _processes.Add(Process.Start(start)!);
                Exits.Add(ExitAsync(_processes[^1], name));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Each completes, with a message for the user, when its worker ends.</summary>
    public List<Task<string>> Exits { get; } = [];

    /// <summary>The worker's side: ends this process as soon as its parent is gone.</summary>
    public static void FollowParent(string parentFolder)
    {
        // Standard output belongs to the parent's results, so what a program prints goes to standard error.
        Console.SetOut(Console.Error);

        // The worker may notice the loss of its master first, and must not leave before the folder is gone.
        var cleaned = new TaskCompletionSource();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => cleaned.Task.Wait(TimeSpan.FromSeconds(2));
        new Thread(() =>
        {
            Console.OpenStandardInput().CopyTo(Stream.Null);
            ScratchFiles.DeleteOrphaned(parentFolder);
            cleaned.SetResult();
            Environment.Exit(ExitCode.JobFailed);
        })
        { IsBackground = true, Name = "parent" }.Start();
    }

    /// <summary>The workers hold nothing that needs an orderly end.</summary>
    public void Dispose()
    {
        _processes.ForEach(process => process.Kill());
        _processes.ForEach(process => process.WaitForExit());
        _processes.Clear();
    }

    private static ProcessStartInfo Executable()
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!) { RedirectStandardInput = true };
        if (Path.GetFileNameWithoutExtension(start.FileName) == "dotnet")
        {
            start.ArgumentList.Add(typeof(LocalWorkers).Assembly.Location);
        }

        return start;
    }

    private static async Task<string> ExitAsync(Process process, string name)
    {
        await process.WaitForExitAsync();
        return process.ExitCode == KilledExitCode
            ? $"Worker {name} was killed, perhaps for lack of memory."
            : $"Worker {name} ended with exit code {process.ExitCode}.";
    }
}
