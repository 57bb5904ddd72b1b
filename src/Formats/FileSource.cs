using BspGraph.Formats.EdgeLists;
using BspGraph.Formats.Files;

namespace BspGraph.Formats;

/// <summary>A graph in a file or in a folder of part files.</summary>
internal sealed class FileSource(string path, string name, ReadOptions options) : GraphSource
{
    public override void Read(GraphLoad load) => Read(new Reading(load, options, load.Worker, load.Workers, load.Expect));

    public override (long Vertices, long Edges)? EstimateSize() => SizeEstimate.Of(path, name, options);

    public void Read(Reading reading)
    {
        var format = options.Format is null ? null : GraphFormat.Named(options.Format);
        var parts = PartFiles.Find(path, name, Opening.Of(options, reading.Load.Cancellation));
        (reading.Parts, reading.Name) = (parts, name);
        format ??= FormatDetection.Detect(reading);
        if (parts.Count > 1 && !format.ComesInParts)
        {
            throw new InputException(
                $"{name} holds {parts.Count} files, but a graph in the {format.Name} format is one file. Name the one to read.");
        }

        if (!format.IsTable)
        {
            CheckTableOptions(reading, format);
        }

        reading.Detail("format", format.Name);
        format.Read(reading);
        reading.Describe();
        if (options.VerticesPath is not null)
        {
            VertexListReader.Read(reading, options.VerticesPath);
        }
    }

    private void CheckTableOptions(Reading reading, GraphFormat format)
    {
        if (options.Missing is not null || (options.Bipartite && !format.IsMatrix))
        {
            string flag = options.Missing is null ? "--bipartite" : "--missing";
            throw new InputException($"{name}: {flag} does not apply to the {format.Name} format. Leave it out.");
        }

        if (options.Columns is not null)
        {
            reading.Note($"The {format.Name} format has no columns, so --columns has no effect.");
        }
    }
}
