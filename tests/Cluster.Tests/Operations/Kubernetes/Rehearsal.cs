using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BspGraph.Protocol.V1;
using BspGraph.Tests;
using k8s.Models;

namespace BspGraph.Cluster.Tests.Operations;

/// <summary>
/// Plays the parts of Kubernetes that the manifests lean on: pods, volumes, secrets, names of services, and probes.
/// </summary>
internal sealed class Rehearsal : IDisposable
{
    public const string Token = "the operator's token";
    public const string Zone = "zone-a";

    private readonly TempFolder _folder = new();
    private readonly VirtualNetwork _network = new();
    private readonly List<Pod> _pods = [];
    private readonly HttpClient _http;

    public Rehearsal(Manifests manifests, bool withCertificate)
    {
        Manifests = manifests;
        Secrets[manifests.All<V1Secret>().Single().Name()] = new() { ["token"] = Token };
        SocketsHttpHandler handler = _network.Hub.CreateHandler();
        if (withCertificate)
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var request = new CertificateRequest("CN=bspgraph", key, HashAlgorithmName.SHA256);
            var names = new SubjectAlternativeNameBuilder();
            names.AddDnsName("bspgraph");
            request.CertificateExtensions.Add(names.Build());
            using X509Certificate2 certificate =
                request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
            (string pem, string hash) = (certificate.ExportCertificatePem(), certificate.GetCertHashString());
            Secrets["bspgraph-tls"] = new() { ["tls.crt"] = pem, ["tls.key"] = key.ExportPkcs8PrivateKeyPem(), ["ca.crt"] = pem };

            // A probe calls the pod's address, and checks no name.
            handler.SslOptions.RemoteCertificateValidationCallback = (_, offered, _, _) => offered?.GetCertHashString() == hash;
        }

        _http = new HttpClient(handler);
        foreach (V1StatefulSet set in manifests.All<V1StatefulSet>())
        {
            _pods.AddRange(Enumerable.Range(0, set.Spec.Replicas!.Value)
                .Select(ordinal => new Pod(this, $"{set.Name()}-{ordinal}", set.Spec.Template, _network.AddHost())));
        }

        File.WriteAllText(Path.Combine(Folder("etc"), "nsswitch.conf"), "hosts: files\n");
        File.WriteAllLines(
            Path.Combine(Folder("etc"), "hosts"),
            from service in manifests.All<V1Service>()
            from pod in _pods
            where Manifests.Selects(service.Spec.Selector, pod.Template.Metadata.Labels)
            select $"{pod.Address} {service.Name()}");
    }

    public Manifests Manifests { get; }

    /// <summary>What the operator creates by hand.</summary>
    public Dictionary<string, Dictionary<string, string>> Secrets { get; } = [];

    public Pod Master => _pods.Single(pod => pod.Container.Name == "master");

    public Pod[] Workers => [.. _pods.Where(pod => pod.Container.Name == "worker")];

    /// <summary>
    /// A folder that belongs to root, and that only <paramref name="group"/> may write to, as with <c>fsGroup</c>.
    /// </summary>
    public string Folder(string name, long? group = null)
    {
        string path = Directory.CreateDirectory(_folder.PathOf(name)).FullName;
        if (group is not null)
        {
            using var install = new TestProcess("install", ["-d", "-m", "2775", "-g", $"{group}", path]);
            install.Wait().AssertSuccess();
        }

        return path;
    }

    public ProcessResult Run(V1Job job)
    {
        using var pod = new Pod(this, job.Name(), job.Spec.Template, _network.AddHost());
        pod.Start();
        return pod.Process.Wait();
    }

    /// <summary>Calls a probe once, without the token.</summary>
    public bool Passes(Pod pod, V1Probe probe)
    {
        try
        {
            using HttpResponseMessage answer = Get(pod, probe.HttpGet, probe.HttpGet.Path, token: null);
            return answer.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    public void WaitFor(Pod pod, V1Probe probe) => TestCluster.WaitUntil(
        () =>
        {
            Assert.False(pod.Process!.HasExited, $"{pod.Name} ended:\n{pod.Process.Error}");
            return Passes(pod, probe);
        },
        $"{probe.HttpGet.Path} of {pod.Name}");

    public ClusterStatus Status()
    {
        using HttpResponseMessage answer = Get(Master, Master.Container.ReadinessProbe.HttpGet, "/api/status", Token);
        return ClusterStatus.Parser.ParseJson(
            answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync().GetAwaiter().GetResult());
    }

    public void Dispose()
    {
        _pods.ForEach(pod => pod.Dispose());
        _http.Dispose();
        _network.Dispose();
        _folder.Dispose();
    }

    private HttpResponseMessage Get(Pod pod, V1HTTPGetAction port, string path, string? token)
    {
        using var request = new HttpRequestMessage(
            HttpMethod.Get, $"{port.Scheme ?? "HTTP"}://{pod.Address}:{Manifests.PortOf(pod.Container, port.Port)}{path}");
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        return _http.SendAsync(request, TestCluster.Cancellation).GetAwaiter().GetResult();
    }
}
