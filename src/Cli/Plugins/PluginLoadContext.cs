using System.Reflection;
using System.Runtime.Loader;

namespace BspGraph.Cli;

/// <summary>
/// Gives a plug-in its own dependencies, in its own versions, and the host's framework. It is not collectible, since code that
/// can be unloaded gets neither tiered optimisation nor direct access to its statics.
/// </summary>
internal sealed class PluginLoadContext(string path) : AssemblyLoadContext(Path.GetFileName(path))
{
    private static readonly AssemblyName _framework = typeof(ProgramAttribute).Assembly.GetName();

    private readonly AssemblyDependencyResolver _resolver = new(path);

    public static string FrameworkName => _framework.Name!;

    /// <summary>Refuses now what would otherwise fail in the middle of a job.</summary>
    public void CheckReferences(Assembly plugin)
    {
        foreach (AssemblyName reference in plugin.GetReferencedAssemblies())
        {
            if (reference.Name == FrameworkName && reference.Version > _framework.Version)
            {
                throw new InputException(
                    $"The plug-in {path} was built for BspGraph {reference.Version!.ToString(3)}, "
                    + $"but this is {_framework.Version!.ToString(3)}. "
                    + "Update bspgraph, or build the plug-in against this version.");
            }

            try
            {
                LoadFromAssemblyName(reference);
            }
            catch (FileNotFoundException exception)
            {
                throw new InputException(
                    $"The plug-in {path} needs {reference.Name} {reference.Version}, which is not beside it. "
                    + "Set <EnableDynamicLoading>true</EnableDynamicLoading> in its project, "
                    + "and keep the files of the build together.",
                    exception);
            }
        }
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name != FrameworkName && _resolver.ResolveAssemblyToPath(assemblyName) is { } file
            ? LoadFromAssemblyPath(file)
            : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } file ? LoadUnmanagedDllFromPath(file) : 0;
}
