using System.CommandLine;

namespace BspGraph.Benchmarks;

/// <summary>The median modularity of five seeds with default options, beside igraph's.</summary>
internal static class QualityBenchmark
{
    // igraph 0.10's medians over 5 seeds (3 on com-DBLP), without weights; its Leiden ran 2 rounds.
    private static readonly (string Name, string File, double Louvain, double Leiden)[] Graphs =
    [
        ("karate", "classic/karate.edges", 0.4188, 0.4198),
        ("dolphins", "classic/dolphins.edges", 0.5196, 0.5265),
        ("football", "classic/football.gml", 0.6043, 0.6046),
        ("power", "classic/power.graph", 0.9361, 0.9386),
        ("email-Eu-core", "snap/email-Eu-core.txt", 0.4322, 0.4339),
        ("ego-Facebook", "mid/facebook_combined.txt", 0.8349, 0.8357),
        ("MUSAE Facebook", "mid/musae_facebook_edges.csv", 0.8126, 0.8178),
        ("email-Enron", "mid/email-Enron.txt.gz", 0.6113, 0.6245),
        ("com-DBLP", "snap/com-dblp.ungraph.txt.gz", 0.8211, 0.8311),
    ];

    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var data = new Argument<string>("data") { Description = "The folder of public graphs, as for BSPGRAPH_TEST_DATA." };
        var command = new Command("quality", "Modularity on public graphs, beside igraph's.") { data, product };
        command.SetAction(parse => Run(new Product(parse.GetRequiredValue(product)), parse.GetRequiredValue(data)));
        return command;
    }

    private static void Run(Product product, string data)
    {
        MarkdownTable.Start("Graph", "louvain", "igraph Louvain", "leiden", "igraph Leiden");
        (double louvainLead, double leidenLead) = (0, 0);
        foreach ((string name, string file, double theirLouvain, double theirLeiden) in Graphs)
        {
            double MedianOf(string program) => Enumerable.Range(1, 5)
                .Select(seed => product.Run(
                    "run", program, Path.Combine(data, file), "--unweighted", "--seed", $"{seed}")["result.modularity"])
                .Median();

            (double louvain, double leiden) = (MedianOf("louvain"), MedianOf("leiden"));
            (louvainLead, leidenLead) = (louvainLead + louvain - theirLouvain, leidenLead + leiden - theirLeiden);
            MarkdownTable.Row(name, $"{louvain:F4}", $"{theirLouvain:F4}", $"{leiden:F4}", $"{theirLeiden:F4}");
        }

        MarkdownTable.Row("Mean lead", $"{louvainLead / Graphs.Length:+0.0000;-0.0000}", "",
            $"{leidenLead / Graphs.Length:+0.0000;-0.0000}", "");
    }
}
