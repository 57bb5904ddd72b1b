using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using BspGraph.Tests;
using k8s;
using k8s.Models;

namespace BspGraph.Cluster.Tests.Operations;

/// <summary>What <c>kubectl kustomize</c> makes of a folder, as Kubernetes's own types. An unknown field is an error.</summary>
internal sealed class Manifests(string yaml)
{
    private static readonly ConcurrentDictionary<string, Manifests> _rendered = [];

    public string Yaml => yaml;

    public List<object> Objects { get; } = KubernetesYaml.LoadAllFromString(yaml, strict: true);

    public IEnumerable<V1PodTemplateSpec> Templates =>
        [.. All<V1StatefulSet>().Select(set => set.Spec.Template), .. All<V1Job>().Select(job => job.Spec.Template)];

    /// <summary>An overlay's name, or <c>example</c>.</summary>
    public static Manifests Of(string name) =>
        _rendered.GetOrAdd(name, _ => Render(Repository.PathOf(name == "example" ? "k8s/example" : $"k8s/overlays/{name}")));

    public static Manifests Render(string folder)
    {
        // Some builds of kubectl ask a server for its version first. That must be neither the user's cluster nor a default port.
        using var nobody = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        nobody.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using var home = new TempFolder();
        var variables = new Dictionary<string, string?>
        {
            ["HOME"] = home.Root,
            ["KUBECONFIG"] = home.Write("config", $$$"""
                current-context: none
                contexts: [{name: none, context: {cluster: none}}]
                clusters: [{name: none, cluster: {server: "http://{{{nobody.LocalEndPoint}}}"}}]
                """),
        };
        Assert.SkipUnless(
            Regex.IsMatch(Kubectl("version", "--client"), @"Kustomize Version: v([5-9]|\d\d)"),
            "The manifests need Kustomize 5, which kubectl has from 1.27 on.");
        return new Manifests(Kubectl("kustomize", folder));

        string Kubectl(params string[] arguments)
        {
            using var process = new TestProcess(Tool.Find("kubectl"), arguments, variables);
            return process.Wait().AssertSuccess().Output;
        }
    }

    public static bool Selects(IDictionary<string, string>? selector, IDictionary<string, string> labels) =>
        selector?.All(labels.Contains) ?? true;

    public static int PortOf(V1Container container, IntOrString port) =>
        container.Ports.Single(named => named.Name == port.Value).ContainerPort;

    public IEnumerable<T> All<T>() => Objects.OfType<T>();

    public T? Find<T>(string name)
        where T : IMetadata<V1ObjectMeta> => All<T>().SingleOrDefault(item => item.Metadata.Name == name);
}
