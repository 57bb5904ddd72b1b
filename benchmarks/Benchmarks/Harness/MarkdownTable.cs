namespace BspGraph.Benchmarks;

/// <summary>Prints rows as they come, in a form that the docs can take as it is.</summary>
internal static class MarkdownTable
{
    public static void Start(params string[] headers)
    {
        Console.WriteLine();
        Row(headers);
        Row([.. headers.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
