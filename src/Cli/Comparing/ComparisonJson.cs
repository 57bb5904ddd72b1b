using System.Text.Json;
using BspGraph.Jobs;

namespace BspGraph.Cli.Comparing;

/// <summary>A comparison's summary. Scripts rely on the names.</summary>
internal static class ComparisonJson
{
    public static void Write(Utf8JsonWriter json, Comparison comparison)
    {
        SummaryJson.WriteGraph(json, comparison.Facts);
        if (comparison.Truth is { } truth)
        {
            json.WriteStartObject("truth");
            json.WriteString("source", truth.Name);
            json.WriteNumber("communities", truth.Cover.Count);
            json.WriteNumber("covered_vertices", truth.Cover.CoveredVertices);
            json.WriteBoolean("overlapping", truth.Cover.Overlaps);
            json.WriteEndObject();
        }

        if (comparison.FluidCount is { } count)
        {
            json.WriteNumber("k", count.K);
            json.WriteString("k_source", count.Source);
        }

        SummaryJson.WriteObjects(json, "programs", comparison.Contenders, WriteProgram);
        SummaryJson.WriteStrings(json, "warnings", [.. Remarks.With(comparison.Facts).Warnings, .. Caveats.Warnings(comparison)]);
    }

    private static void WriteProgram(Utf8JsonWriter json, Contender contender)
    {
        WriteRun(json, contender.Typical);
        SummaryJson.WriteFigure(json, "stability", contender.Stability ?? double.NaN);
        json.WriteStartObject("spread");
        WriteSpread(json, "compute_seconds", contender.SpreadOf(run => run.Report.ComputeSeconds)!.Value);
        foreach (string name in contender.Typical.Scores.ToFigures().Keys)
        {
            WriteSpread(json, name, contender.SpreadOf(run => run.Scores.ToFigures()[name])!.Value);
        }

        json.WriteEndObject();
        SummaryJson.WriteObjects(json, "runs", contender.Runs, WriteRun);
        if (contender.Scaling.Count > 0)
        {
            SummaryJson.WriteObjects(json, "scaling", contender.Scaling, WriteScaling);
        }
    }

    // The scores join the program's own figures, and replace those of the same name:
    // a modularity at another resolution would not compare.
    private static void WriteRun(Utf8JsonWriter json, ScoredRun run)
    {
        var figures = run.Scores.ToFigures().UnionBy(run.Report.Figures, figure => figure.Key).ToDictionary();
        TaskReport report = run.Summary.Report with { Run = run.Report with { Figures = figures } };
        SummaryJson.WriteRun(json, run.Summary with { Report = report });
        json.WriteBoolean("overlapping", run.Scores.Overlaps);
    }

    private static void WriteSpread(Utf8JsonWriter json, string name, Spread spread)
    {
        json.WriteStartObject(name);
        SummaryJson.WriteFigure(json, "min", spread.Min);
        SummaryJson.WriteFigure(json, "median", spread.Median);
        SummaryJson.WriteFigure(json, "max", spread.Max);
        json.WriteEndObject();
    }

    private static void WriteScaling(Utf8JsonWriter json, ScalingPoint point)
    {
        json.WriteNumber("workers", point.Workers);
        SummaryJson.WriteSeconds(json, "compute_seconds", point.Seconds);
        SummaryJson.WriteFigure(json, "speedup", point.SpeedUp);
        SummaryJson.WriteFigure(json, "efficiency", point.Efficiency);
    }
}
