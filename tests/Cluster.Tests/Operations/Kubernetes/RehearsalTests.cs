using System.Text.Json;
using BspGraph.Protocol.V1;
using BspGraph.Tests;
using k8s.Models;

namespace BspGraph.Cluster.Tests.Operations;

public sealed class RehearsalTests
{
    private static V1Job Example => Manifests.Of("example").All<V1Job>().Single();

    [Theory]
    [InlineData("trial", false)]
    [InlineData("production", true)]
    public void Overlay_StartsPassesItsProbesRunsTheExampleAndStops(string overlay, bool withCertificate)
    {
        using Rehearsal cluster = Rehearse(Manifests.Of(overlay), withCertificate);
        Pod master = cluster.Master;
        Pod[] workers = cluster.Workers, pods = [master, .. workers];

        // Without their master, workers must be kept out of service but not be restarted.
        Array.ForEach(workers, worker => worker.Start());
        Array.ForEach(workers, worker => cluster.WaitFor(worker, worker.Container.StartupProbe));
        Assert.All(workers, worker => Assert.Equal(
            (true, false),
            (cluster.Passes(worker, worker.Container.LivenessProbe), cluster.Passes(worker, worker.Container.ReadinessProbe))));
        master.Start();
        cluster.WaitFor(master, master.Container.StartupProbe);
        Array.ForEach(pods, pod => cluster.WaitFor(pod, pod.Container.ReadinessProbe));
        Assert.True(cluster.Passes(master, master.Container.LivenessProbe));
        var limits = workers[0].Container.Resources.Limits;
        Assert.Equal(
            workers.Select(pod => (pod.Name, pod.Node, pod.Address, limits["cpu"].ToInt32(), limits["memory"].ToInt64())),
            cluster.Status().Workers
                .Select(one => (one.Name, one.Domain, new Uri(one.Address).Host, one.Threads, one.MemoryBytes)).Order());

        // A warning would tell of a checkpoint volume that is not shared.
        ProcessResult example = cluster.Run(Example).AssertSuccess();
        Assert.DoesNotContain("warning", example.Error, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(workers.Length, example.Json.GetProperty("workers").GetInt32());
        JsonElement embedded = BspGraphCli.Run([.. Example.Spec.Template.Spec.Containers[0].Args.Where(IsLocal)])
            .AssertSuccess().Json;
        Assert.Equal(embedded.GetProperty("result").GetRawText(), example.Json.GetProperty("result").GetRawText());

        Stop(workers[0]);
        Stop(master);
        master.Start();
        cluster.WaitFor(master, master.Container.ReadinessProbe);
        Assert.Equal(JobState.Done, Assert.Single(cluster.Status().Jobs).State);

        static bool IsLocal(string argument) => !argument.StartsWith("--master", StringComparison.Ordinal);
    }

    [Fact]
    public void EmptyToken_StartsNoService()
    {
        using Rehearsal cluster = Rehearse(Manifests.Of("trial"), withCertificate: false);
        cluster.Secrets["bspgraph-token"]["token"] = "";
        foreach (Pod pod in (Pod[])[cluster.Master, cluster.Workers[0]])
        {
            pod.Start();
            pod.Process.Wait().AssertExit(2, "there is no token");
        }
    }

    [Fact]
    public void ZonesComponent_PutsTheZoneBeforeTheNode()
    {
        using var folder = new TempFolder();
        string manifests = Path.GetRelativePath(folder.Root, Repository.PathOf("k8s"));
        folder.Write(
            "kustomization.yaml", $"resources: ['{manifests}/overlays/trial']\ncomponents: ['{manifests}/components/zones']\n");
        using Rehearsal cluster = Rehearse(Manifests.Render(folder.Root), withCertificate: false);
        Pod worker = cluster.Workers[0];

        cluster.Master.Start();
        worker.Start();
        cluster.WaitFor(worker, worker.Container.ReadinessProbe);

        Assert.Equal($"{Rehearsal.Zone}/{worker.Node}", Assert.Single(cluster.Status().Workers).Domain);
    }

    private static Rehearsal Rehearse(Manifests manifests, bool withCertificate)
    {
        Assert.SkipUnless(
            VirtualNetwork.IsAvailable, "A rehearsal makes namespaces, which takes Linux, root, iproute2 and util-linux.");
        return new Rehearsal(manifests, withCertificate);
    }

    /// <summary>As a kubelet does. Also checks that the log is all JSON, as a log collector expects.</summary>
    private static void Stop(Pod pod)
    {
        pod.Process!.Signal("TERM");
        ProcessResult end = pod.Process.Wait(TimeSpan.FromSeconds(pod.Template.Spec.TerminationGracePeriodSeconds!.Value))
            .AssertSuccess();
        Assert.All(
            end.Error.TrimEnd().Split('\n'), line => Assert.True(JsonElement.Parse(line).TryGetProperty("EventId", out _)));
    }
}
