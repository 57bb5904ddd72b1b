using BspGraph.Cli.Reports;
using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Comparing;

/// <summary>The HTML report of a comparison.</summary>
internal sealed class ComparisonPage(Comparison comparison, Graph graph)
{
    private IReadOnlyList<Contender> Contenders => comparison.Contenders;

    private string TypicalRuns => comparison.Runs == 1 ? "" : " Each program is shown by its run of median modularity.";

    public static void Write(string path, Comparison comparison, Graph graph, string command) => Page.Write(
        path,
        "Communities compared",
        Page.ShortName(comparison.GraphName),
        $"{Quantity.Graph(comparison.Facts)} · {comparison.Conditions}",
        new ComparisonPage(comparison, graph).Body(),
        command);

    private Html Body()
    {
        var charts = new ComparisonCharts(comparison);
        var table = new ComparisonTable(comparison);
        IEnumerable<string> notes = Contenders.SelectMany(one => one.Typical.Report.Notes);
        var remarks = Remarks.With(comparison.Facts, [.. Caveats.Notes(comparison), .. notes]);
        Html figures = Table(table) + Page.Remarks(Caveats.Warnings(comparison), remarks);
        (Html quality, Html convergence) = (Page.Grid("charts", charts.Quality()), Page.Grid("charts", charts.Convergence()));
        return Page.Grid("tiles", Verdicts())
            + Page.Section("table", "The figures", $"{table.Legend} The best of a row is shaded.", figures)
            + Drawings()
            + Page.Section("quality", "Quality and cost", $"Point at a mark for its figures.{TypicalRuns}", quality)
            + Page.Section("convergence", "Convergence", "The work that is left, superstep by superstep.", convergence)
            + (comparison.WorkerCounts.Count == 0
                ? Html.Empty
                : Page.Section("scaling", "Scaling", "The same runs on more workers.", Page.Grid("charts", charts.Scaling())));
    }

    private IEnumerable<Html> Verdicts()
    {
        // All that print the best figure share the tile.
        Html Best(string label, Func<Contender, double> figure, int sign, Func<double, string> describe)
        {
            string best = describe(figure(Contenders.MaxBy(contender => sign * figure(contender))!));
            IEnumerable<Html> winners = Contenders.Where(one => describe(figure(one)) == best).Select(one => one.Series.Key);
            return Page.Tile(label, Html.Of($"{winners}"), best);
        }

        if (comparison.Truth is not null)
        {
            yield return Best("Closest to the truth, by F1", one => one.MedianOf(run => run.Scores.Truth!.F1), 1, Brief.Score);
        }

        yield return Best("Highest modularity", one => one.MedianOf(run => run.Scores.Structure.Modularity), 1, Brief.Score);
        yield return Best("Fastest", one => one.MedianOf(run => run.Report.ComputeSeconds), -1, Brief.Time);
        if (comparison.Runs > 1)
        {
            yield return Best("Steadiest over seeds", one => one.Stability!.Value, 1, Brief.Score);
        }
    }

    private Html Table(ComparisonTable table)
    {
        static Html Cell(TableCell cell) =>
            Html.Of($"""<td class="{(cell.IsBest ? "best" : "")}">{cell.Text}<small>{cell.Spread}</small></td>""");
        IEnumerable<Html> rows = table.Groups.SelectMany((group, groupIndex) => group.Select((row, index) => Html.Of($"""
            <tr class="{(index == 0 && groupIndex > 0 ? "group" : "")}">
            <th scope="row">{row.Label}<small>{row.Meaning}</small></th>{row.Cells.Select(Cell)}</tr>
            """)));
        return Page.Table("The figures", Contenders.Select(contender => contender.Series.Key).Prepend(Html.Of($"Measure")), rows);
    }

    private Html Drawings()
    {
        List<(Series Series, Cover Cover)> panels = [.. Contenders.Select(contender => (contender.Series, contender.Cover))];
        if (comparison.Truth is { } truth)
        {
            panels.Insert(0, (Series.Truth, truth.Cover));
        }

        (string lead, Html drawings) = VertexDrawing.Fits(graph) ? DrawVertices(panels) : DrawCommunities(panels);
        return Page.Section("drawings", "The communities", lead + TypicalRuns, drawings);
    }

    private (string Lead, Html Drawings) DrawVertices(List<(Series Series, Cover Cover)> panels)
    {
        var drawing = new VertexDrawing(graph, [.. panels.Select(panel => panel.Cover)]);
        return (
            "The graph, laid out to keep close what most results put together, and coloured by community. "
                + "A ringed vertex is in several, and a hollow one in none.",
            drawing.SharedEdges + Page.Grid("panels", panels.Select(panel => drawing.Card(panel.Series, panel.Cover))));
    }

    private (string Lead, Html Drawings) DrawCommunities(List<(Series Series, Cover Cover)> panels)
    {
        // Against a partial truth, a good community elsewhere in the graph would look like a miss.
        Cover? truth = comparison.Truth?.Cover is { } cover && cover.CoveredVertices == cover.VertexCount ? cover : null;
        Html Card((Series Series, Cover Cover) panel)
        {
            double[] quality = truth is null
                ? [.. StructureScores.Of(graph, panel.Cover).Conductances.Select(conductance => 1 - conductance)]
                : [.. Match.Best(panel.Cover, truth).Select(match => match.F1)];
            return CommunityDrawing.Card(graph, panel.Cover, panel.Series, quality, truth is null ? "1 − conductance" : "F1");
        }

        string shade = truth is null ? "more of its edges stay inside" : "it matches a true community better";
        return (
            "A circle is a community, sized by its members and linked to its closest neighbours. "
                + $"Its colour is stronger where {shade}.",
            Page.Grid("panels", panels.AsParallel().AsOrdered().Select(Card)));
    }
}
