namespace BspGraph.Protocol.Files;

/// <summary>How a job names its files.</summary>
internal static class JobPaths
{
    /// <summary>Leads the name of a file that came with the job.</summary>
    public const string Upload = "upload:";

    /// <summary>Leads a path in the cluster's data folder.</summary>
    public const string Data = "data:";

    public const string Spec = "spec";
    public const string Inputs = "input/";
    public const string Plugins = "plugins/";

    /// <summary>Whether a file of that name stays inside the folder that it is written to, on any system.</summary>
    public static bool IsSafeName(string name) =>
        name.Length <= 1024
        && name.Split('/').All(part => part is not ("" or "." or "..") && !part.AsSpan().ContainsAny('\\', '\0'))
        && !Path.IsPathRooted(name);

    /// <summary>Removes a folder if it can. What is left over costs only space.</summary>
    public static void TryDelete(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
        }
    }
}
