using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.V1;
using BspGraph.Tests;
using Grpc.Core;

namespace BspGraph.Cluster.Tests.Services;

public sealed class SecurityTests(SecurityTests.Fixture fixture) : IClassFixture<SecurityTests.Fixture>
{
    private static readonly Marshaller<byte[]> Bytes = Marshallers.Create(bytes => bytes, bytes => bytes);

    private readonly TestCluster _cluster = fixture.Cluster;

    [Theory]
    [InlineData(null)]
    [InlineData("wrong")]
    [InlineData(TestCluster.Token + "x")]
    public async Task MissingOrWrongToken_IsRefusedByEveryMethod(string? token)
    {
        var methods = JobsReflection.Descriptor.Services.Concat(WorkersReflection.Descriptor.Services)
            .SelectMany(service => service.Methods);
        foreach (var address in (Uri[])[_cluster.Address, TestCluster.AddressesOf(fixture.Worker).Grpc])
        {
            using var channel = new Dialer(token, new TlsSettings()).Open(address);
            foreach (var method in methods)
            {
                var call = new Method<byte[], byte[]>(MethodType.Unary, method.Service.FullName, method.Name, Bytes, Bytes);
                var refusal = await Assert.ThrowsAsync<RpcException>(() =>
                    channel.CreateCallInvoker().AsyncUnaryCall(call, null, default, []).ResponseAsync);
                Assert.Equal(StatusCode.Unauthenticated, refusal.StatusCode);
            }
        }
    }

    [Theory]
    [InlineData("health/live", null, HttpStatusCode.OK)]
    [InlineData("health/ready", null, HttpStatusCode.OK)]
    [InlineData("", null, HttpStatusCode.Unauthorized)]
    [InlineData("metrics", null, HttpStatusCode.Unauthorized)]
    [InlineData("health/live/more", null, HttpStatusCode.Unauthorized)]
    [InlineData("metrics", "wrong", HttpStatusCode.Unauthorized)]
    public async Task HttpRoute_NeedsTheTokenUnlessItIsHealth(string route, string? password, HttpStatusCode expected)
    {
        fixture.Worker.WaitFor("Joined");
        foreach (var address in (Uri[])[_cluster.HttpAddress, TestCluster.AddressesOf(fixture.Worker).Http])
        {
            Assert.Equal(expected, await GetAsync(new Uri(address, route), password));
        }
    }

    [Fact]
    public async Task TokenAsABrowsersPassword_IsAccepted() =>
        Assert.Equal(HttpStatusCode.OK, await GetAsync(new Uri(_cluster.HttpAddress, "api/status"), TestCluster.Token));

    [Fact]
    public async Task WorkerBeforeItsMaster_IsLiveAndBecomesReady()
    {
        using var cluster = new TestCluster();
        cluster.Master.Kill();
        var worker = cluster.StartWorker("early", null, "--log-format", "json");
        var http = new Uri(worker.WaitFor("\"HttpAddress\":\"(.+?)\"").Groups[1].Value);

        Assert.Equal(HttpStatusCode.OK, await GetAsync(new Uri(http, "health/live")));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await GetAsync(new Uri(http, "health/ready")));
        cluster.RestartMaster();
        worker.WaitFor("\"EventId\":210");
        Assert.Equal(HttpStatusCode.OK, await GetAsync(new Uri(http, "health/ready")));
    }

    [Theory]
    [InlineData("worker")]
    [InlineData("jobs", "list")]
    public void CommandWithAWrongToken_SaysSo(params string[] command) =>
        _cluster.Run([.. command, "--token-file", _cluster.Folder.Write("token", "wrong\r\n")])
            .AssertExit(2, "refused the token");

    [Theory]
    [InlineData("master", "--listen", "0.0.0.0:0")]
    [InlineData("master", "--listen", "127.0.0.1:0", "--http", "0.0.0.0:0")]
    public void ListeningBeyondLoopbackWithoutAToken_IsRefused(params string[] command)
    {
        using var master = BspGraphCli.Start(new Dictionary<string, string?> { ["BSPGRAPH_TOKEN"] = null }, command);

        master.Wait().AssertExit(2, "--allow-no-token");
    }

    [Theory]
    [InlineData("input/../../x", 1, "cannot be the name")]
    [InlineData("plugins/0/Mine.dll", 1, "takes no uploaded plug-ins")]
    [InlineData("input/short", 2, "not as long as")]
    [InlineData("input/long", 0, "longer than")]
    public void UploadThatBreaksTheRules_LeavesNothing(string name, long declared, string message)
    {
        var header = new JobHeader
        {
            Files = { new JobFile { Name = "spec", Bytes = 1 }, new JobFile { Name = name, Bytes = declared } },
        };

        var refusal = Assert.Throws<InputException>(
            () => _cluster.Client.Submit(header, _ => new MemoryStream([0]), TestCluster.Cancellation));

        Assert.Contains(message, refusal.Message);
        Assert.Empty(Directory.GetDirectories(Path.Combine(_cluster.StateFolder, "jobs")));
    }

    [Fact]
    public async Task OutputOfAnEpochThatIsNotRunning_IsRefused()
    {
        using var channel = new Dialer(TestCluster.Token, new TlsSettings()).Open(_cluster.Address);
        using var call = new Membership.MembershipClient(channel).PutOutput(cancellationToken: TestCluster.Cancellation);
        var target = new OutputTarget
        {
            Attempt = new AttemptRef { Job = "0", Epoch = 1 },
            Part = new OutputPart { Name = "task-0" },
        };

        await call.RequestStream.WriteAsync(new OutputUpload { Target = target }, TestCluster.Cancellation);

        Assert.Equal(StatusCode.Aborted, (await Assert.ThrowsAsync<RpcException>(() => call.ResponseAsync)).StatusCode);
    }

    [Fact]
    public async Task WorkerOfAnotherRelease_IsNotAdmitted()
    {
        using var channel = new Dialer(TestCluster.Token, new TlsSettings()).Open(_cluster.Address);
        using var call = new Membership.MembershipClient(channel).Join(cancellationToken: TestCluster.Cancellation);
        var hello = new Hello { Name = "old", Version = "0.0.1", Address = $"{_cluster.Address}", Threads = 1, MemoryBytes = 1 };

        await call.RequestStream.WriteAsync(new WorkerMessage { Hello = hello }, TestCluster.Cancellation);

        var refusal = await Assert.ThrowsAsync<RpcException>(() => call.ResponseStream.MoveNext(TestCluster.Cancellation));
        Assert.Contains("this worker 0.0.1", refusal.Status.Detail);
    }

    [Fact]
    public void Tls_CarriesAJobAndTurnsAwayAStrangersCertificate()
    {
        using var files = new TempFolder();
        string certificate = WriteCertificate(files, "cluster");
        string[] tls = ["--tls-cert", certificate, "--tls-key", files.PathOf("cluster.key")];
        using var cluster = new TestCluster(tls, authority: certificate);
        cluster.StartWorker("a", null, [.. tls, "--tls-name", "workers.test"]);
        cluster.StartWorker("b", null, [.. tls, "--tls-name", "workers.test"]);
        string graph = files.Write("t.txt", Runs.Triangles);

        Assert.Equal("https", cluster.Address.Scheme);
        Assert.Equal(
            Runs.Undisturbed("louvain", graph),
            cluster.Run("run", "louvain", graph, "--workers", "2", "-o", "-").AssertSuccess().Output);
        cluster.Run("jobs", "list", "--tls-ca", WriteCertificate(files, "other")).AssertExit(1, "certificate");
    }

    private static async Task<HttpStatusCode> GetAsync(Uri address, string? password = null)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        client.DefaultRequestHeaders.Authorization =
            password is null
                ? null
                : new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes("anyone:" + password)));
        using var response = await client.GetAsync(address, TestCluster.Cancellation);
        return response.StatusCode;
    }

    private static string WriteCertificate(TempFolder folder, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        names.AddDnsName("workers.test");
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        folder.Write(name + ".key", key.ExportPkcs8PrivateKeyPem());
        return folder.Write(name + ".pem", certificate.ExportCertificatePem());
    }

    public sealed class Fixture : IDisposable
    {
        public Fixture() => Worker = Cluster.StartWorker("a");

        internal TestCluster Cluster { get; } = new(["--worker-timeout", "60"]);

        internal TestProcess Worker { get; }

        public void Dispose() => Cluster.Dispose();
    }
}
