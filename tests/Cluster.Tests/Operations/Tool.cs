namespace BspGraph.Cluster.Tests.Operations;

internal static class Tool
{
    /// <summary>The path of a program on the PATH. Without it, the test is skipped.</summary>
    public static string Find(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not on the PATH.");
        return path;
    }

    /// <summary>A client for loopback, which no proxy in the environment captures.</summary>
    public static HttpClient Http(string? token = null) => new(new SocketsHttpHandler { UseProxy = false })
    {
        DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
    };
}
