using System.Text.Json;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests.Operations;

/// <summary>What the Dockerfile says of the image, which no test builds.</summary>
internal static class Dockerfile
{
    public static string[] Entrypoint => JsonSerializer.Deserialize<string[]>(Instructions("ENTRYPOINT").Single())!;

    public static IEnumerable<string> Instructions(string name) => File.ReadLines(Repository.PathOf("Dockerfile"))
        .Where(line => line.StartsWith(name + " ", StringComparison.Ordinal)).Select(line => line[(name.Length + 1)..]);
}
