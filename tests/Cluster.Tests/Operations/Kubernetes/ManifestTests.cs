using System.Globalization;
using BspGraph.Master;
using BspGraph.Protocol.Files;
using BspGraph.Protocol.Hosting;
using BspGraph.Tests;
using k8s.Models;
using YamlDotNet.Core;

namespace BspGraph.Cluster.Tests.Operations;

/// <summary>What an API server or a network plug-in would hold the manifests to, and a rehearsal does not show.</summary>
public sealed class ManifestTests
{
    [Fact]
    public void MisspeltField_IsNotParsed() => Assert.ThrowsAny<YamlException>(() =>
        new Manifests(
            Manifests.Of("trial").Yaml.Replace("readOnlyRootFilesystem", "readOnlyRootFileSystem", StringComparison.Ordinal)));

    [Theory]
    [InlineData("trial")]
    [InlineData("production")]
    [InlineData("example")]
    public void EveryPod_IsRestrictedAndBounded(string name)
    {
        Assert.NotEmpty(Manifests.Of(name).Templates);
        foreach (V1PodSpec pod in Manifests.Of(name).Templates.Select(template => template.Spec))
        {
            V1Container container = Assert.Single(pod.Containers);
            Assert.True(pod is { HostNetwork: null, HostPID: null, HostIPC: null, InitContainers: null });
            Assert.False(pod.AutomountServiceAccountToken);
            Assert.True(pod.SecurityContext is { RunAsNonRoot: true, RunAsUser: > 0, SeccompProfile.Type: "RuntimeDefault" });
            Assert.Null(pod.SecurityContext.Sysctls);
            Assert.True(container.SecurityContext is
            {
                AllowPrivilegeEscalation: false, ReadOnlyRootFilesystem: true, Capabilities: { Drop: ["ALL"], Add: null },
                Privileged: null, RunAsUser: null, RunAsNonRoot: null, SeccompProfile: null, ProcMount: null,
            });
            Assert.All(
                pod.Volumes, volume => Assert.NotNull(volume.PersistentVolumeClaim ?? volume.EmptyDir ?? (object)volume.Secret));
            Assert.DoesNotContain(container.Ports ?? [], port => port.HostPort is not null);
            Assert.All(["cpu", "memory"], resource => Assert.InRange(
                container.Resources.Requests[resource].ToDecimal(), 0.1m, container.Resources.Limits[resource].ToDecimal()));
            Assert.Equal($"bspgraph:{ServiceSettings.Version}", container.Image);
            Assert.Equal(
                $"{pod.SecurityContext.RunAsUser}:{pod.SecurityContext.RunAsGroup}", Dockerfile.Instructions("USER").Single());
        }
    }

    [Theory]
    [InlineData("trial")]
    [InlineData("production")]
    public void Overlay_HoldsTogether(string name)
    {
        var manifests = Manifests.Of(name);
        Assert.Equal(
            "restricted", manifests.Find<V1Namespace>("bspgraph")!.Metadata.Labels["pod-security.kubernetes.io/enforce"]);
        Assert.True(Assert.Single(manifests.All<V1Secret>()) is { Data: null, StringData: null });
        Assert.All(manifests.All<V1StatefulSet>(), set =>
        {
            Assert.Equal(set.Spec.Template, Selected(set.Spec.Selector.MatchLabels));
            V1Service governing = manifests.Find<V1Service>(set.Spec.ServiceName)!;
            Assert.Equal(("None", set.Spec.Template), (governing.Spec.ClusterIP, Selected(governing.Spec.Selector)));
        });

        // The rehearsal sends a service's traffic straight to its pod, which is the same only if the ports are.
        Assert.All(manifests.All<V1Service>(), service => Assert.All(service.Spec.Ports, port =>
            Assert.Equal(port.Port, Manifests.PortOf(Selected(service.Spec.Selector).Spec.Containers[0], port.TargetPort))));

        V1PodSpec worker = Selected(Assert.Single(manifests.All<V1PodDisruptionBudget>()).Spec.Selector.MatchLabels).Spec;
        V1PodSpec master = manifests.Find<V1StatefulSet>("bspgraph-master")!.Spec.Template.Spec;
        long drainTime = long.Parse(Setting(worker, "BSPGRAPH_DRAIN_TIME")!, CultureInfo.InvariantCulture);
        Assert.True(worker.TerminationGracePeriodSeconds >= drainTime + 10);
        long upload =
            ByteSize.Parse(Setting(master, "BSPGRAPH_MAX_UPLOAD") ?? "") ?? new MasterOptions { StateFolder = "" }.MaxUploadBytes;
        Assert.True(worker.Volumes.Single(volume => volume.Name == "scratch").EmptyDir.SizeLimit.ToInt64() > upload);

        V1PodTemplateSpec Selected(IDictionary<string, string> selector) =>
            Assert.Single(manifests.Templates, template => Manifests.Selects(selector, template.Metadata.Labels));

        static string? Setting(V1PodSpec pod, string name) =>
            pod.Containers[0].Env.SingleOrDefault(variable => variable.Name == name)?.Value;
    }

    [Theory]
    [InlineData("worker", "master:grpc master:http worker:grpc")]
    [InlineData("client", "master:grpc master:http")]
    [InlineData("another pod", "")]
    [InlineData("bspgraph-clients", "master:grpc master:http")]
    [InlineData("bspgraph-monitoring", "master:http worker:http")]
    [InlineData("another-namespace", "")]
    public void NetworkPolicies_AdmitJustWhatIsNeeded(string source, string expected)
    {
        var manifests = Manifests.Of("production");
        var pod = manifests.Templates.Concat(Manifests.Of("example").Templates)
            .SingleOrDefault(template => template.Spec.Containers[0].Name == source)?.Metadata.Labels
            ?? new Dictionary<string, string>();
        Dictionary<string, string> space = source.Contains('-', StringComparison.Ordinal) ? new() { [source] = "true" } : [];

        var open =
            from target in manifests.Templates
            let policies = manifests.All<V1NetworkPolicy>()
                .Where(policy => Manifests.Selects(policy.Spec.PodSelector.MatchLabels, target.Metadata.Labels))
            from port in target.Spec.Containers[0].Ports
            where !policies.Any() || policies.SelectMany(policy => policy.Spec.Ingress).Any(rule =>
                rule.FromProperty.Any(Admits) && rule.Ports.Any(allowed => allowed.Port.Value == $"{port.ContainerPort}"))
            select $"{target.Spec.Containers[0].Name}:{port.Name}";

        Assert.Equal(expected, string.Join(' ', open));

        bool Admits(V1NetworkPolicyPeer peer) => Manifests.Selects(peer.PodSelector?.MatchLabels, pod)
            && (peer.NamespaceSelector is null ? space.Count == 0 : Manifests.Selects(peer.NamespaceSelector.MatchLabels, space));
    }

    [Fact]
    public void Dockerfile_CopiesWhatTheBuildReadsAndTheContextHasIt()
    {
        string[] copied =
            [.. Dockerfile.Instructions("COPY").Where(line => line[0] != '-').SelectMany(line => line.Split(' ')[..^1])];

        Assert.All(copied, path => Assert.True(Path.Exists(Repository.PathOf(path)), path));
        Assert.Equal(
            copied.Select(path => "!" + path),
            File.ReadLines(Repository.PathOf(".dockerignore")).Where(line => line.StartsWith('!')));
        Assert.All(Directory.GetFiles(Repository.Root, "Directory.*"), path => Assert.Contains(Path.GetFileName(path), copied));
    }
}
