namespace BspGraph.Cli.Reports;

/// <summary>A square table whose cells are shaded by their values.</summary>
internal static class HeatMap
{
    // Beyond this the numbers no longer fit a phone's screen, and stay in the tooltips.
    private const int MostWithNumbers = 8;
    private const int MostLabels = 16;

    /// <param name="labels">Of the rows, and of the columns.</param>
    /// <param name="cell">By row and column.</param>
    public static Html Of(IReadOnlyList<string> labels, Func<int, int, HeatCell> cell)
    {
        IEnumerable<int> all = Enumerable.Range(0, labels.Count);
        int stride = (labels.Count - 1) / MostLabels + 1;
        bool numbers = labels.Count <= MostWithNumbers;
        Html Heading(string scope, int index) =>
            Html.Of($"""<th scope="{scope}" title="{labels[index]}">{(index % stride == 0 ? labels[index] : "")}</th>""");
        Html Cell(HeatCell value) => Html.Of($"""
            <td class="{(value.Shade > 0.55 ? "deep" : "")}" style="--shade:{100 * value.Shade}%"
            title="{value.Tooltip}">{(numbers ? value.Text : "")}</td>
            """);
        IEnumerable<Html> rows =
            all.Select(row => Html.Of($"<tr>{Heading("row", row)}{all.Select(column => Cell(cell(row, column)))}</tr>"));
        return Html.Of($"""
            <table class="heat {(numbers ? "" : "dense")}" style="--cells:{labels.Count}">
            <tr><td></td>{all.Select(column => Heading("col", column))}</tr>{rows}</table>
            """);
    }
}

/// <param name="Shade">From 0 to 1.</param>
/// <param name="Text">What stands in the cell.</param>
/// <param name="Tooltip">The same in full.</param>
internal readonly record struct HeatCell(double Shade, string Text, string Tooltip);
