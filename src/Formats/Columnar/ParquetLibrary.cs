using System.Runtime.InteropServices;

namespace BspGraph.Formats.Columnar;

/// <summary>The native part of ParquetSharp, which is not built for every system that .NET runs on.</summary>
internal static class ParquetLibrary
{
    private static bool _isLoaded;

    /// <exception cref="InputException">The file that messages call <paramref name="name"/> cannot be used here.</exception>
    public static void Require(string name)
    {
        _isLoaded = _isLoaded || NativeLibrary.TryLoad("ParquetSharpNative", typeof(ParquetSharp.Column).Assembly, null, out _);
        if (!_isLoaded)
        {
            throw new InputException($"{name}: the Parquet library cannot be loaded on this system. It needs Linux with glibc "
                + "(not Alpine's musl), macOS or Windows, on x64 or Arm64. Run there, or use CSV in place of Parquet.");
        }
    }
}
