using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;
using BspGraph.Tests;
using k8s.Models;

namespace BspGraph.Cluster.Tests.Operations;

/// <summary>
/// A pod's container as a process, with its exact command and environment. It has a network and a read-only root of its own, its
/// volumes at their paths, its user, and no capabilities. The build's output and this machine's /usr stand in for the image.
/// </summary>
internal sealed class Pod(Rehearsal cluster, string name, V1PodTemplateSpec template, VirtualHost host) : IDisposable
{
    // Each step replaces the one before, so signals reach the container's process. The mounts exist only in its own namespace.
    private const string Enter = """
        set -e
        root=$1; shift
        mount --bind -o ro "$root" "$root"
        while [ "$1" != -- ]; do mount "$1" -o "$2" "$3" "$root$4"; shift 4; done
        shift
        exec chroot "$root" "$@"
        """;

    private const string Runtime = "/dotnet";

    // A container runtime sets it from the image's user. TLS looks for certificates there.
    private const string Home = "/home/app";

    public string Name => name;

    public V1PodTemplateSpec Template => template;

    public V1Container Container => template.Spec.Containers[0];

    public string Address => host.Address;

    public string Node => "node-of-" + name;

    public TestProcess? Process { get; private set; }

    [MemberNotNull(nameof(Process))]
    public void Start()
    {
        Dispose();
        Dictionary<string, string> environment = Environment();
        string[] command =
            [.. Container.Command ?? Dockerfile.Entrypoint, .. Container.Args.Select(argument => Expand(argument, environment))];
        (string Kind, string Mode, string From, string To)[] mounts =
        [
            ("--bind", "ro", "/usr", "/usr"),
            ("--rbind", "rw", "/proc", "/proc"),
            ("--rbind", "rw", "/dev", "/dev"),
            ("--bind", "ro", cluster.Folder("etc"), "/etc"),
            ("--bind", "ro", TestProcess.DotnetRoot, Runtime),
            ("--bind", "ro", Path.GetDirectoryName(BspGraphCli.Executable)!, Path.GetDirectoryName(Dockerfile.Entrypoint[0])!),
            .. Container.VolumeMounts.Select(
                mount => ("--bind", mount.ReadOnlyProperty == true ? "ro" : "rw", Volume(mount.Name), mount.MountPath)),
        ];
        string root = cluster.Folder($"root-{Guid.NewGuid()}");
        Array.ForEach(mounts, mount => Directory.CreateDirectory(root + mount.To));
        Array.ForEach(["bin", "lib", "lib64"], link => File.CreateSymbolicLink(Path.Combine(root, link), $"usr/{link}"));
        V1PodSecurityContext user = template.Spec.SecurityContext;
        string[] line =
        [
            .. host.Launcher, "unshare", "--mount", "--propagation=private", "sh", "-c", Enter, "enter", root,
            .. mounts.SelectMany(mount => (string[])[mount.Kind, mount.Mode, mount.From, mount.To]), "--",
            "setpriv", $"--reuid={user.RunAsUser}", $"--regid={user.RunAsGroup}", $"--groups={user.FsGroup}",
            "--bounding-set=-all", "--no-new-privs", "env", "-i", $"DOTNET_ROOT={Runtime}", $"HOME={Home}",
            .. environment.Select(pair => $"{pair.Key}={pair.Value}"), .. command,
        ];
        Process = new TestProcess(line[0], line[1..]);
    }

    public void Dispose()
    {
        Process?.Dispose();
        Process = null;
    }

    // As in Kubernetes, a reference to a variable that is not yet defined stays as it is written.
    private static string Expand(string text, Dictionary<string, string> environment) =>
        Regex.Replace(
            text, @"\$\((\w+)\)", reference => environment.GetValueOrDefault(reference.Groups[1].Value, reference.Value));

    private Dictionary<string, string> Environment()
    {
        var environment = (Container.EnvFrom ?? [])
            .SelectMany(source => cluster.Manifests.Find<V1ConfigMap>(source.ConfigMapRef.Name)!.Data).ToDictionary();
        foreach (V1EnvVar variable in Container.Env)
        {
            environment[variable.Name] = variable.ValueFrom switch
            {
                null => Expand(variable.Value, environment),
                { SecretKeyRef: { } secret } => cluster.Secrets[secret.Name][secret.Key],
                { FieldRef.FieldPath: "metadata.name" } => name,
                { FieldRef.FieldPath: "status.podIP" } => Address,
                { FieldRef.FieldPath: "spec.nodeName" } => Node,
                { FieldRef.FieldPath: "metadata.labels['topology.kubernetes.io/zone']" } => Rehearsal.Zone,
                { ResourceFieldRef: { Divisor: null } field } when field.Resource.Split('.') is ["limits", var kind] =>
                    Math.Ceiling(Container.Resources.Limits[kind].ToDecimal()).ToString(CultureInfo.InvariantCulture),
                _ => throw new NotSupportedException($"The rehearsal cannot fill in {variable.Name}."),
            };
        }

        return environment;
    }

    private string Volume(string volumeName)
    {
        long? group = template.Spec.SecurityContext.FsGroup;
        switch (template.Spec.Volumes.SingleOrDefault(volume => volume.Name == volumeName))
        {
            case null:
                V1StatefulSet owner = cluster.Manifests.All<V1StatefulSet>().Single(set => set.Spec.Template == template);
                return cluster.Folder(
                    $"{owner.Spec.VolumeClaimTemplates.Single(claim => claim.Name() == volumeName).Name()}-{name}", group);
            case { PersistentVolumeClaim: { } claim }:
                return cluster.Folder(cluster.Manifests.Find<V1PersistentVolumeClaim>(claim.ClaimName)!.Name(), group);
            case { EmptyDir: not null }:
                return cluster.Folder($"empty-{Guid.NewGuid()}", group);
            case { Secret: { } secret }:
                string folder = cluster.Folder($"secret-{Guid.NewGuid()}");
                var files = secret.Optional == true
                    ? cluster.Secrets.GetValueOrDefault(secret.SecretName, [])
                    : cluster.Secrets[secret.SecretName];
                foreach (var (key, text) in files.Where(file => secret.Items?.Any(item => item.Key == file.Key) ?? true))
                {
                    File.WriteAllText(Path.Combine(folder, secret.Items?.Single(item => item.Key == key).Path ?? key), text);
                }

                return folder;
            default:
                throw new NotSupportedException($"The rehearsal cannot provide the volume {volumeName}.");
        }
    }
}
