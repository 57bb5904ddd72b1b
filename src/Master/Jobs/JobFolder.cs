using System.Globalization;
using BspGraph.Protocol.V1;

namespace BspGraph.Master.Jobs;

/// <summary>Where one job's files lie. No name that a client chose ever becomes a path here.</summary>
internal sealed record JobFolder(string Root)
{
    public string Id => Path.GetFileName(Root);

    /// <summary>Written last, so a folder without it is an upload that never finished.</summary>
    public string Journal => Path.Combine(Root, "journal");

    public string Inputs => Path.Combine(Root, "input");

    /// <summary>Outputs on their way in.</summary>
    public string Incoming => Path.Combine(Root, "incoming");

    public string Outputs => Path.Combine(Root, "output");

    public static bool IsValid(OutputPart? part) =>
        part is { Rank: >= 0, Name.Length: > 0 and < 32 } && part.Name.All(c => char.IsAsciiLetterOrDigit(c) || c == '-');

    public string Input(int index) => Path.Combine(Inputs, index.ToString(CultureInfo.InvariantCulture));

    public string Output(OutputPart part) =>
        Path.Combine(Outputs, string.Create(CultureInfo.InvariantCulture, $"{part.Name}.{part.Rank}"));
}
