using System.CommandLine;
using System.Text.Json;

namespace BspGraph.Cli;

internal sealed class SummaryOption(Command command)
{
    private readonly Option<string> _summary =
        command.AddFlag("--summary", "FILE", "Write the figures as JSON; - is standard output.");

    /// <summary>Null if no summary is wanted. Call it before the work starts, so that a bad path costs no run.</summary>
    public SummaryFile? Bind(ParseResult parse) =>
        parse.GetText(_summary) is { } path ? new SummaryFile(OutputPath.Claim(path)) : null;
}

internal sealed class SummaryFile(string path)
{
    /// <summary>
    /// Writes one object, whole or not at all. <paramref name="writeKeys"/> writes what stands between its braces.
    /// </summary>
    public void Write(Action<Utf8JsonWriter> writeKeys) => OutputPath.Write(path, stream =>
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            writeKeys(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    });
}
