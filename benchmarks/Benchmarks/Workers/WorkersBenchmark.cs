using System.CommandLine;

namespace BspGraph.Benchmarks;

/// <summary>What workers cost against one process. It fails if two runs that must give the same bytes do not.</summary>
internal static class WorkersBenchmark
{
    private enum Part
    {
        Cluster,
        Serial,
        Quiet,
        Embedded,
    }

    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var graphs = new Argument<string[]>("graphs")
        {
            Description = "Graph files with integer ids and different names. They are copied to the workers' data folder.",
            Arity = ArgumentArity.OneOrMore,
        };
        var baseline = new Option<string>("--baseline") { Description = "Another build's executable, to run side by side." };
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 5 };
        var parts = new Option<Part[]>("--part")
        {
            Description = "Measure only this; it may be repeated. By default all, and embedded only with a baseline.",
        };
        var command = new Command("workers", "A standing cluster against one process, serial shares, and quiet supersteps.")
        {
            graphs, product, baseline, rounds, parts,
        };
        command.Validators.Add(result =>
        {
            if (result.GetValue(parts)?.Contains(Part.Embedded) == true && result.GetValue(baseline) is null)
            {
                result.AddError("--part embedded needs --baseline.");
            }
        });
        command.SetAction(parse => Run(
            new Product(parse.GetRequiredValue(product)), parse.GetValue(baseline) is { } path ? new Product(path) : null,
            parse.GetRequiredValue(graphs), parse.GetValue(rounds),
            parse.GetValue(parts) is [_, ..] chosen ? chosen : Enum.GetValues<Part>()));
        return command;
    }

    private static void Run(Product product, Product? baseline, string[] files, int rounds, Part[] parts)
    {
        // Copies, since a worker follows no link out of its data folder.
        using var data = new WorkFolder();
        string[] graphs =
            Array.ConvertAll(files, file => new FileInfo(file).CopyTo(data.PathOf(Path.GetFileName(file))).FullName);
        Console.WriteLine($"Medians of {rounds} interleaved rounds, after one to warm up.");
        if (parts.Contains(Part.Cluster))
        {
            ClusterPrice.Print(product, baseline, data, graphs, rounds);
        }

        if (parts.Contains(Part.Serial))
        {
            SerialShares.Print(product, data, graphs, rounds);
        }

        if (parts.Contains(Part.Quiet))
        {
            QuietSupersteps.Print(data, baseline is null ? [product] : [product, baseline]);
        }

        if (parts.Contains(Part.Embedded) && baseline is not null)
        {
            new EmbeddedAgainstBaseline(product, baseline, data, rounds).Print(graphs);
        }
    }
}
