using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using BspGraph.Jobs;
using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Scoring;

/// <summary><c>bspgraph score</c>: judges one result, ours or another tool's.</summary>
internal sealed class ScoreCommand
{
    private readonly Command _command = new("score", "Score communities against their graph, and against known ones.");
    private readonly Argument<string> _communities = new("COMMUNITIES")
    {
        Description = "'vertex label' rows, as run writes them, or one community to a line. They may overlap.",
    };

    private readonly GraphOptions _graph;
    private readonly TruthOption _truth;
    private readonly LabelFlags _reading;
    private readonly Option<string> _resolution;
    private readonly SummaryOption _summary;
    private readonly RunnerOptions _runner;

    private ScoreCommand()
    {
        _graph = new GraphOptions(_command);
        _command.Arguments.Add(_communities);
        _truth = new TruthOption(_command);
        _reading = new LabelFlags(_command, "communities");
        _resolution = _command.AddFlag("--resolution", "X", "The resolution of the modularity. Default: 1.");
        _summary = new SummaryOption(_command);
        _runner = new RunnerOptions(_command);
        _command.AddHelpFooter(() => """
            Examples:
              bspgraph score graph.txt communities.tsv
              bspgraph score graph.txt communities.tsv --truth known.txt --summary -
            """);
        _command.SetAction(Run);
    }

    public static Command Create() => new ScoreCommand()._command;

    private static string Describe(Scorecard scores, long vertices)
    {
        static string Exact(double score) => (Math.Round(score, 6) + 0.0).ToString("F6", CultureInfo.InvariantCulture);
        StructureScores structure = scores.Structure;
        string range = $"{Quantity.Count(structure.SmallestSize)} to {Quantity.Count(structure.LargestSize)}";
        List<(string Name, string Text)> lines =
        [
            ("communities", Quantity.Count(structure.Sizes.Count) + (scores.Overlaps ? ", overlapping" : "")),
            ("vertices in them", $"{Quantity.Count(scores.CoveredVertices)} of {Quantity.Count(vertices)}"),
            ("sizes", $"{range}, median {Quantity.Figure(structure.MedianSize)}"),
            ("disconnected", Quantity.Count(structure.Disconnected)),
            ("modularity", Exact(structure.Modularity)),
            ("coverage", Exact(structure.Coverage)),
            ("conductance", Exact(structure.Conductance)),
        ];
        if (scores.Truth is { } truth)
        {
            lines.AddRange(
                truth.Partition is { } partition ? [("NMI", Exact(partition.Nmi)), ("ARI", Exact(partition.Ari))] : []);
            lines.Add(("overlapping NMI", Exact(truth.OverlappingNmi)));
            lines.AddRange([("precision", Exact(truth.Precision)), ("recall", Exact(truth.Recall)), ("F1", Exact(truth.F1))]);
        }

        return TextLayout.Definitions(lines);
    }

    private static void WriteSummary(Utf8JsonWriter json, GraphFacts facts, Scorecard scores)
    {
        SummaryJson.WriteGraph(json, facts);
        json.WriteBoolean("overlapping", scores.Overlaps);
        json.WriteStartObject("result");
        foreach ((string name, double value) in scores.ToFigures())
        {
            SummaryJson.WriteFigure(json, name, value);
        }

        json.WriteEndObject();
        SummaryJson.WriteRemarks(json, Remarks.With(facts));
        if (scores.Truth is { } truth)
        {
            json.WriteStartObject("ranked");
            WriteRanked(json, "precision", truth.Matches.Select(match => match.Precision));
            WriteRanked(json, "recall", truth.Matches.Select(match => match.Recall));
            WriteRanked(json, "f1", truth.Matches.Select(match => match.F1));
            json.WriteEndObject();
        }
    }

    private static void WriteRanked(Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        // On one line, since there may be tens of thousands.
        json.WritePropertyName(name);
        json.WriteRawValue(
            $"[{string.Join(',', values.Order().Select(value => Math.Round(value, 6).ToString(CultureInfo.InvariantCulture)))}]");
    }

    private double Resolution(ParseResult parse)
    {
        string text = parse.GetText(_resolution) ?? "1";
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value) && value >= 0
            ? value
            : throw new InputException($"--resolution must be a number, at least 0, not '{text}'.");
    }

    private void Run(ParseResult parse)
    {
        double resolution = Resolution(parse);
        SummaryFile? summary = _summary.Bind(parse);
        IJobRunner runner = _runner.Bind(parse);
        string path = parse.GetRequiredValue(_communities);
        VertexLabels labels = _reading.Read(parse, path);
        TruthSource? truth = _truth.Bind(parse, _graph.LocationOf(parse));
        var job = new JobSpec { Graph = _graph.Bind(parse, Scorecard.GraphNeeds), ExportGraph = true };

        using var listener = new GraphListener(job, truth);
        runner.Run(job, listener, Interrupt.Token);
        listener.ShowActivity("scoring");
        var found = NamedCover.Match(path, labels, listener.Graph);
        var scores = Scorecard.Of(listener.Graph, found.Cover, listener.Truth?.Cover, resolution);
        listener.ShowActivity(null);

        foreach (string warning in new[] { found.Warning, listener.Truth?.Warning }.OfType<string>())
        {
            Remarks.Warn(warning);
        }

        foreach (string note in listener.Truth?.TruthNotes() ?? [])
        {
            Remarks.Note(note);
        }

        summary?.Write(json => WriteSummary(json, listener.Facts, scores));
        Terminal.Print($"{path} on {Quantity.Graph(listener.Facts)}\n{Describe(scores, listener.Facts.Vertices)}");
    }
}
