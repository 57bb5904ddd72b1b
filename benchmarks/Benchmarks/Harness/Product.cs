using System.CommandLine;
using System.Text.Json;

namespace BspGraph.Benchmarks;

/// <summary>The published executable.</summary>
internal sealed record Product(string Path)
{
    public static Option<string> CreateOption() =>
        new("--bspgraph") { Description = "The published executable.", DefaultValueFactory = _ => "out/bspgraph" };

    /// <summary>Runs a command that has <c>--summary</c>.</summary>
    public Summary Run(params IEnumerable<string> arguments)
    {
        var execution = Execution.Of(Path, [.. arguments, "--summary", "-"]);
        return new Summary(JsonElement.Parse(execution.Output), execution.Seconds);
    }
}

/// <summary>What a command said of itself, and how long its process took.</summary>
internal sealed record Summary(JsonElement Json, double WallSeconds)
{
    public double Compute => this["seconds.compute"];

    /// <summary>The greatest peak of any worker.</summary>
    public double PeakBytes => Workers.Max(worker => worker["peak_bytes"]);

    public IEnumerable<Summary> Workers =>
        Json.GetProperty("per_worker").EnumerateArray().Select(worker => this with { Json = worker });

    /// <summary>A number by its dotted path, such as <c>result.modularity</c>.</summary>
    public double this[string path] => path.Split('.').Aggregate(Json, (element, key) => element.GetProperty(key)).GetDouble();
}
