namespace BspGraph.Tests;

/// <summary>Runs the real <c>bspgraph</c> executable, which a test project gets by referencing src/Cli.</summary>
public static class BspGraphCli
{
    /// <summary>The one in <c>BSPGRAPH_TEST_EXECUTABLE</c> if that is set: a published one starts several times faster.</summary>
    public static string Executable { get; } = Environment.GetEnvironmentVariable("BSPGRAPH_TEST_EXECUTABLE")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "bspgraph.exe" : "bspgraph");

    /// <summary>Runs a command to its end, with empty standard input.</summary>
    public static ProcessResult Run(params string[] arguments) => RunWithInput("", arguments);

    public static ProcessResult RunWithInput(string input, params string[] arguments)
    {
        using TestProcess process = Start(arguments);
        process.SendInput(input);
        return process.Wait();
    }

    /// <summary>Starts a command and returns at once. Disposing the process ends it and its children.</summary>
    public static TestProcess Start(params string[] arguments) => new(Executable, arguments);

    /// <summary>As above, with more environment variables. A null value removes one.</summary>
    public static TestProcess Start(IReadOnlyDictionary<string, string?> environment, params string[] arguments) =>
        new(Executable, arguments, environment);
}
