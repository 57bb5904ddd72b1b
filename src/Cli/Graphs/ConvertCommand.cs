using System.CommandLine;
using BspGraph.Formats;
using BspGraph.Formats.Writing;

namespace BspGraph.Cli;

/// <summary><c>bspgraph convert GRAPH OUT</c>: writes a file's or a generator's graph in another format.</summary>
internal sealed class ConvertCommand
{
    private readonly Command _command = new("convert", "Write a graph in another format.");

    private readonly Argument<string> _target = new("OUT")
    {
        Description = "The file to write, or - for standard output. Its extension gives the format: .txt, .tsv, .csv, .mtx, "
            + ".graph (METIS), .graphml, .gexf, .parquet, .bin (miniVite) or .bspg, which loads fastest. "
            + "Add .gz or .zst to compress it.",
    };

    private readonly GraphOptions _graph;
    private readonly Option<string> _format;
    private readonly Option<string> _idMap;
    private readonly SummaryOption _summary;
    private readonly RunnerOptions _runner;

    private ConvertCommand()
    {
        _graph = new GraphOptions(_command);
        _command.Arguments.Add(_target);
        _format = _command.AddFlag("--to", "F", $"The format to write, whatever the extension: {GraphOutput.Names}.");
        _idMap = _command.AddFlag("--id-map", "FILE", "Write each vertex's id and its number, for mtx, metis and minivite.");
        _summary = new SummaryOption(_command);
        _runner = new RunnerOptions(_command);
        _command.AddHelpFooter(() => """
            Examples:
              bspgraph convert graph.txt.gz graph.bspg
              bspgraph convert friends.csv friends.graph --id-map ids.tsv
              bspgraph convert rgg:n=65536 g.txt
            """);
        _command.SetAction(Run);
    }

    public static Command Create() => new ConvertCommand()._command;

    private void Run(ParseResult parse)
    {
        string path = OutputPath.Claim(parse.GetText(_target)!);
        var output = new GraphOutput(path, parse.GetText(_format));
        string? idMap = parse.GetText(_idMap);
        if (idMap is not null)
        {
            ResultFile.Check(output.FirstNumber is not null
                ? OutputPath.Claim(idMap)
                : throw new InputException($"The {output.Format} format keeps the ids, so there is no map. Leave --id-map out."));
        }

        SummaryFile? summary = _summary.Bind(parse);
        RunnerChoice where = _runner.Read(parse);
        using var loaded = WholeGraph.Load(_graph.Bind(parse), where);
        double start = Terminal.Seconds;
        output.Write(loaded.Graph, Interrupt.Token).ForEach(Terminal.Note);
        if (idMap is not null)
        {
            ResultFile.Write(idMap, [output.Numbering(loaded.Graph)], loaded.Graph, Interrupt.Token);
        }

        double seconds = Terminal.Seconds - start;
        Terminal.Print($"Wrote {(path == "-" ? "the graph" : path)} as {output.Format}: {Quantity.Graph(loaded.Graph.Facts)}.");
        summary?.Write(json =>
        {
            InfoCommand.WriteGraph(json, loaded, seconds);
            json.WriteString("output_format", output.Format);
        });
    }
}
