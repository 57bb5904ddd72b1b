using System.Diagnostics;
using System.Reflection;

namespace BspGraph.Cli;

/// <summary>An assembly of programs, loaded with its own dependencies.</summary>
internal sealed class Plugin
{
    private static readonly Dictionary<string, Plugin> _loaded = [];

    private readonly Assembly _assembly;

    private Plugin(string path)
    {
        Path = path;
        var context = new PluginLoadContext(path);
        _assembly = context.LoadFromAssemblyPath(path);
        context.CheckReferences(_assembly);
        Programs = ProgramCatalog.Discover(_assembly, this);
        if (Programs.Count == 0)
        {
            throw new InputException(
                $"The plug-in {path} holds no program. Give your class the attribute [Program(name, summary)].");
        }

        foreach (ProgramDefinition program in Programs)
        {
            if (program.Name is not [var first, ..] || !char.IsLetterOrDigit(first)
                || !program.Name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.'))
            {
                throw new InputException(
                    $"The plug-in {path} calls a program '{program.Name}'. "
                    + "A name is letters and digits, with - _ . between them.");
            }
        }
    }

    /// <summary>The full path of the assembly.</summary>
    public string Path { get; }

    public string FileName => System.IO.Path.GetFileName(Path);

    public IReadOnlyList<ProgramDefinition> Programs { get; }

    /// <summary>False for a Debug build, which the JIT compiler never optimises.</summary>
    public bool IsOptimized => _assembly.GetCustomAttribute<DebuggableAttribute>() is not { IsJITOptimizerDisabled: true };

    /// <summary>Its files and their hash, which tell a cluster whether every worker has the same plug-in.</summary>
    public PluginContent Content => field ??= PluginContent.Of(Path);

    /// <summary>Loads a plug-in, once for each path: it stays loaded for the life of the process.</summary>
    /// <exception cref="InputException">The file is missing or no plug-in, or something that it needs is missing.</exception>
    public static Plugin Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path)
                ? $"The plug-in {path} is a folder. Name the .dll that 'dotnet build' wrote."
                : $"The plug-in {path} does not exist. Build it, and name the .dll that 'dotnet build' wrote.");
        }

        path = System.IO.Path.GetFullPath(path);
        lock (_loaded)
        {
            try
            {
                return _loaded.TryGetValue(path, out Plugin? plugin) ? plugin : _loaded[path] = new Plugin(path);
            }
            catch (BadImageFormatException exception)
            {
                throw new InputException(
                    $"The plug-in {path} is not a .NET assembly that can run here. Name the .dll that 'dotnet build' wrote.",
                    exception);
            }
            catch (Exception exception) when (exception is ReflectionTypeLoadException or TypeLoadException or IOException
                or InvalidOperationException or UnauthorizedAccessException)
            {
                Exception cause = (exception as ReflectionTypeLoadException)?.LoaderExceptions[0] ?? exception;
                throw new InputException(
                    $"The plug-in {path} cannot be loaded: {cause.Message.Trim().ReplaceLineEndings(" ")} Build it again.",
                    exception);
            }
        }
    }
}
