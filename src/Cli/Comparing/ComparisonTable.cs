using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Comparing;

/// <summary>
/// The one table of a comparison, for the terminal and for the report: a column for each program, a row for each measure.
/// </summary>
internal sealed class ComparisonTable
{
    private readonly IReadOnlyList<Contender> _contenders;

    public ComparisonTable(Comparison comparison)
    {
        _contenders = comparison.Contenders;
        bool anyOverlap = _contenders.Any(contender => contender.Runs.Any(run => run.Scores.Truth is { Partition: null }));
        TableRow?[][] groups = [TruthRows(anyOverlap), StructureRows(), CostRows(), [.. ScalingRows(comparison.WorkerCounts)]];
        Groups = [.. groups.Select(rows => rows.OfType<TableRow>().ToArray()).Where(rows => rows.Length > 0)];
        Legend = comparison.Runs == 1
            ? "One run each."
            : $"The median of {comparison.Runs} seeds, ± half their range (≤ the highest, if far off).";
    }

    private enum Better
    {
        Lower = -1,
        Neither = 0,
        Higher = 1,
    }

    public IReadOnlyList<TableRow[]> Groups { get; }

    public string Legend { get; }

    public string ToText()
    {
        TableRow[] rows = [.. Groups.SelectMany(group => group)];
        int labelWidth = rows.Max(row => row.Label.Length);
        (int Value, int Spread)[] widths =
        [
            .. _contenders.Select((contender, column) => (
                rows.Select(row => row.Cells[column].Text.Length).Append(contender.Name.Length).Max(),
                rows.Max(row => row.Cells[column].Spread.Length))),
        ];
        string Cell(TableCell cell, int column) =>
            cell.Text.PadLeft(widths[column].Value + 2) + (cell.IsBest ? '*' : ' ') + cell.Spread.PadRight(widths[column].Spread);
        string Line(string label, IEnumerable<TableCell> cells) =>
            (label.PadRight(labelWidth) + string.Concat(cells.Select(Cell))).TrimEnd();
        IEnumerable<string> groups = Groups.Select(group => string.Join('\n', group.Select(row => Line(row.Label, row.Cells))));
        string heading = Line("", _contenders.Select(contender => new TableCell(contender.Name)));
        return $"{heading}\n{string.Join("\n\n", groups)}\n\n{Legend} * marks the best.";
    }

    private TableRow?[] TruthRows(bool anyOverlap)
    {
        TableRow? Score(string label, string meaning, Func<TruthScores, double?> score) =>
            Row(label, meaning, run => run.Scores.Truth is { } truth ? score(truth) : null, Brief.Score, Better.Higher);
        return
        [
            Score("F1", "true communities against their best matches", truth => truth.F1),
            Score("precision", "how pure the matches are", truth => truth.Precision),
            Score("recall", "how complete they are", truth => truth.Recall),
            Score("NMI", "information shared with the truth", truth => truth.Partition?.Nmi),
            Score("ARI", "pairs placed as in the truth, beyond chance", truth => truth.Partition?.Ari),
            anyOverlap ? Score("overlapping NMI", "a stricter NMI that allows overlap", truth => truth.OverlappingNmi) : null,
        ];
    }

    private TableRow?[] StructureRows() =>
    [
        Row("modularity", "edges inside, beyond chance", run => run.Scores.Structure.Modularity, Brief.Score, Better.Higher),
        Row("communities", "", run => run.Scores.Structure.Sizes.Count, Brief.Whole),
        Row("largest", "its share of the vertices", run => run.Scores.Structure.LargestShare, Brief.Percent),
        Row("stability", "agreement between seeds", Each(one => one.Stability), Brief.Score, Better.Higher),
    ];

    private TableRow?[] CostRows() =>
    [
        Row("time", "computing, without loading", run => run.Report.ComputeSeconds, Brief.Time, Better.Lower),
        Row("supersteps", "", run => run.Report.Supersteps, Brief.Whole),
        Row("messages", "with published changes", run => run.Report.Messages, Brief.Short),
        Row("network", "between workers", run => run.Summary.NetworkBytes, Quantity.Bytes),
        Row("memory", "the largest process's peak", run => run.Summary.PeakBytes, Quantity.Bytes),
    ];

    private IEnumerable<TableRow?> ScalingRows(IReadOnlyList<int> workerCounts)
    {
        for (int index = 0; index < workerCounts.Count; index++)
        {
            Spread?[] Values(Func<ScalingPoint, double> figure) => Each(one => figure(one.Scaling[index]));
            string workers = Quantity.Count(workerCounts[index], "worker", "workers");
            yield return Row($"time, {workers}", "", Values(point => point.Seconds), Brief.Time);
            if (index > 0)
            {
                string fewest = Quantity.Count(workerCounts[0], "worker", "workers");
                yield return Row(
                    "  speed-up", $"against {fewest}", Values(point => point.SpeedUp), value => Brief.Short(value) + "x");
                yield return Row("  efficiency", "of a linear speed-up", Values(point => point.Efficiency), Brief.Percent);
            }
        }
    }

    private Spread?[] Each(Func<Contender, double?> figure) => [.. _contenders.Select(one => Spread.Of([figure(one)]))];

    private TableRow? Row(
        string label, string meaning, Func<ScoredRun, double?> figure, Func<double, string> format, Better better = default) =>
        Row(label, meaning, [.. _contenders.Select(contender => contender.SpreadOf(figure))], format, better);

    // Null if no program has the figure. Values that print alike are equally good.
    private static TableRow? Row(
        string label, string meaning, Spread?[] spreads, Func<double, string> format, Better better = default)
    {
        double[] medians = [.. spreads.OfType<Spread>().Select(spread => spread.Median)];
        if (medians.Length == 0)
        {
            return null;
        }

        bool hasBest = better != Better.Neither && medians.DistinctBy(format).Count() > 1;
        string? best = hasBest ? format(medians.MaxBy(median => (int)better * median)) : null;
        TableCell Cell(Spread spread) => new(format(spread.Median), spread.Describe(format), format(spread.Median) == best);
        return new TableRow(
            label, meaning, [.. spreads.Select(spread => spread is null ? new TableCell("-") : Cell(spread.Value))]);
    }
}

internal sealed record TableRow(string Label, string Meaning, IReadOnlyList<TableCell> Cells);

internal sealed record TableCell(string Text, string Spread = "", bool IsBest = false);
