using System.Diagnostics;
using System.Globalization;
using BspGraph.Protocol.Client;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.V1;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests;

/// <summary>A master and workers as real processes on loopback, with a token and folders of their own.</summary>
internal sealed class TestCluster : IDisposable
{
    public const string Token = "a token for tests";

    private readonly List<TestProcess> _processes = [];
    private readonly string[] _masterFlags;
    private readonly string[] _launcher;

    /// <param name="masterFlags">Beyond the addresses and folders.</param>
    /// <param name="launcher">A command that runs the master's.</param>
    /// <param name="authority">The PEM file to trust, if the flags turn TLS on.</param>
    public TestCluster(string[]? masterFlags = null, string[]? launcher = null, string? authority = null)
    {
        (_masterFlags, _launcher) = (masterFlags ?? [], launcher ?? []);
        Directory.CreateDirectory(DataFolder);
        Directory.CreateDirectory(Folder.PathOf("tmp"));
        Variables = new() { ["BSPGRAPH_TOKEN"] = Token, ["BSPGRAPH_TLS_CA"] = authority, ["TMPDIR"] = Folder.PathOf("tmp") };
        StartMaster("127.0.0.1:0");
        Client = new MasterClient(new Dialer(Token, TlsSettings.Load(null, null, authority)), Address);
    }

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public TempFolder Folder { get; } = new();

    public string DataFolder => Folder.PathOf("data");

    public string StateFolder => Folder.PathOf("state");

    public Dictionary<string, string?> Variables { get; }

    public TestProcess Master { get; private set; } = null!;

    public Uri Address { get; private set; } = null!;

    public Uri HttpAddress { get; private set; } = null!;

    public MasterClient Client { get; }

    /// <summary>The gRPC and the HTTP address from a service's log.</summary>
    public static (Uri Grpc, Uri Http) AddressesOf(TestProcess service)
    {
        var match = service.WaitFor(@"listens on (\S+/), HTTP on (\S+/)");
        return (new Uri(match.Groups[1].Value), new Uri(match.Groups[2].Value));
    }

    public static void WaitUntil(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(25))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(2), $"Waited in vain for {what}.");
        }
    }

    /// <summary>Starts a master where the last one was.</summary>
    public void RestartMaster() => StartMaster(Address.Authority);

    /// <summary>Returns before it has joined. <paramref name="fault"/> is as <c>Fault</c> in the test plug-in reads it.</summary>
    public TestProcess StartWorker(string name, string? fault = null, params string[] flags)
    {
        var variables = new Dictionary<string, string?>(Variables)
        {
            ["TEST_FAULT"] = fault,
            ["DOTNET_STARTUP_HOOKS"] = fault is null ? null : Runs.Plugin,
        };
        return Keep(BspGraphCli.Start(
            variables,
            ["worker", "--master", Address.ToString(), "--name", name, "--threads", "1", "--http", "127.0.0.1:0", .. flags]));
    }

    /// <summary>Starts a client's command against this cluster.</summary>
    public TestProcess Start(params string[] arguments) =>
        Keep(BspGraphCli.Start(Variables, [.. arguments, "--master", Address.ToString()]));

    public ProcessResult Run(params string[] arguments) => Start(arguments).Wait();

    /// <summary>Returns the job's id.</summary>
    public string Detach(int workers, params string[] arguments) =>
        Run(["run", .. arguments, "--workers", workers.ToString(CultureInfo.InvariantCulture), "--detach"])
            .AssertSuccess().Output.Trim();

    /// <summary>Waits for a job and fetches its rows.</summary>
    public string Result(string id) => Run("jobs", "result", id, "-o", "-").AssertSuccess().Output;

    public JobStatus WaitFor(string id, Func<JobStatus, bool> condition)
    {
        JobStatus status = null!;
        WaitUntil(() => condition(status = Client.Get(id, Cancellation)) || status.EndedAt != 0, $"job {id}");
        Assert.True(condition(status), $"The job ended first: {status}");
        return status;
    }

    /// <summary>Waits until a job runs in that epoch and has passed that superstep.</summary>
    public void WaitForSuperstep(string id, int epoch, long superstep) =>
        WaitFor(id, job => job.Epoch == epoch && job.Ranks.FirstOrDefault()?.Progress?.Run.Superstep > superstep);

    public void WaitForWorkers(params string[] names) => WaitUntil(
        () => Client.Describe(Cancellation).Workers.Select(worker => worker.Name).Order().SequenceEqual(names.Order()),
        $"the workers {string.Join(", ", names)}");

    public List<JobEvent> Events(string id) =>
        [.. Client.Watch(id, follow: false, Cancellation).Select(update => update.Event).OfType<JobEvent>()];

    public void Dispose()
    {
        Client.Dispose();
        _processes.ForEach(process => process.Dispose());
        Folder.Dispose();
    }

    private void StartMaster(string listen)
    {
        string[] command =
        [
            .. _launcher, BspGraphCli.Executable, "master", "--listen", listen, "--http", "127.0.0.1:0",
            "--state-dir", StateFolder, "--data-dir", DataFolder, .. _masterFlags,
        ];
        Master = Keep(new TestProcess(command[0], command[1..], Variables));
        (Address, HttpAddress) = AddressesOf(Master);
    }

    private TestProcess Keep(TestProcess process)
    {
        _processes.Add(process);
        return process;
    }
}
