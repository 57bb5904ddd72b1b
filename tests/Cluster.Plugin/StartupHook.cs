using System.Collections.Concurrent;
using System.Diagnostics;
using BspGraph.Cluster.Plugin;

/// <summary>The runtime calls this before <c>Main</c> in a process with this assembly in <c>DOTNET_STARTUP_HOOKS</c>.</summary>
internal static class StartupHook
{
    public static void Initialize()
    {
        var counts = new ConcurrentDictionary<string, int>();
        ActivitySource.AddActivityListener(new ActivityListener
        {
            ShouldListenTo = source => source.Name == "BspGraph",
            Sample = (ref _) => ActivitySamplingResult.PropagationData,
            ActivityStarted = activity =>
                Fault.At(activity.OperationName, counts.AddOrUpdate(activity.OperationName, 1, (_, count) => count + 1)),
        });
    }
}
