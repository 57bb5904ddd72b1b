namespace BspGraph.Cli.Reports;

/// <summary>Something that keeps its colour throughout a report, such as a program.</summary>
/// <param name="Name">What the legend calls it.</param>
/// <param name="Class">The class that sets its colour.</param>
internal sealed record Series(string Name, string Class)
{
    private const int Colours = 8;

    public static Series Truth { get; } = new("truth", "truth");

    /// <summary>The name behind a dot of its colour.</summary>
    public Html Key => Html.Of($"""<span class="key {Class}">{Name}</span>""");

    public static Series Numbered(string name, int index) => new(name, $"s{index % Colours}");
}
