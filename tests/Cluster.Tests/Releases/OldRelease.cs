using System.Formats.Tar;
using System.IO.Compression;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests.Releases;

/// <summary>What release 0.1.0 wrote. The README beside the files says how.</summary>
internal static class OldRelease
{
    public static string Plugin { get; } = PathOf("Tour.dll");

    public static string PathOf(string file) => Repository.PathOf($"tests/Releases/0.1.0/{file}");

    public static string Text(string file) => File.ReadAllText(PathOf(file));

    public static void UnpackState(string folder)
    {
        using var archive = new GZipStream(File.OpenRead(PathOf("state.tar.gz")), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(archive, folder, overwriteFiles: true);
    }
}
