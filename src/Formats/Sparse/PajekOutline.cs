using System.Text;
using BspGraph.Formats.Files;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Sparse;

/// <summary>The lines under one of a Pajek file's headings, whose name is in lower case and without its star.</summary>
internal sealed record PajekSection(string Name, long Start, long End)
{
    public bool IsList => Name.EndsWith("list", StringComparison.Ordinal);
}

/// <summary>The first network of a Pajek file: its counts, and where its sections lie.</summary>
internal sealed class PajekOutline
{
    private const int MaxSections = 4096;

    public long Vertices { get; private set; } = -1;

    /// <summary>In a two-mode network, how many vertices the first mode has. Otherwise 0.</summary>
    public long FirstMode { get; private set; }

    /// <summary>Those that have any lines.</summary>
    public List<PajekSection> Sections { get; } = [];

    public bool HasMore { get; private set; }

    public static PajekOutline Read(InputFile file) =>
        LineReader.Read(file, LineRule.Lists, lines => new PajekOutline().Scan(file, lines));

    public bool IsDirected(PajekSection section) =>
        section.Name is "arcs" or "arcslist" || (section.Name == "matrix" && FirstMode == 0);

    private PajekOutline Scan(InputFile file, LineReader lines)
    {
        PajekSection? open = null;
        bool filled = false;
        while (!HasMore && lines.NextFilled('%', out var line))
        {
            if (line[0] != '*')
            {
                filled = true;
                continue;
            }

            Close(filled ? open : null, lines.LineStart);
            (open, filled) = (Open(file, line, lines.NextStart), false);
        }

        Close(filled ? open : null, long.MaxValue);
        return Vertices >= 0 ? this : throw file.Error("a Pajek file has a line like '*Vertices 34'. Add it, or check --format.");
    }

    private void Close(PajekSection? section, long end)
    {
        if (section is not null)
        {
            Sections.Add(Sections.Count < MaxSections
                ? section with { End = end }
                : throw new BadLineException($"the file has more than the limit of {MaxSections} sections. Join some."));
        }
    }

    private PajekSection? Open(InputFile file, ReadOnlySpan<byte> line, long start)
    {
        var heading = Lines.TakeWord(ref line);
        string name = Encoding.UTF8.GetString(heading[1..Math.Min(heading.Length, 32)]).ToLowerInvariant();
        switch (name)
        {
            case "network" when Vertices < 0:
                return null;
            case "vertices" when Vertices < 0:
                Vertices = file.CheckDeclaredVertices(Numbers.Count(Lines.TakeWord(ref line), "the number of vertices"));
                FirstMode = line.IsEmpty ? 0 : Numbers.Count(Lines.TakeWord(ref line), "the size of the first mode");
                return FirstMode <= Vertices
                    ? new PajekSection(name, start, 0)
                    : throw new BadLineException("the first mode has more vertices than the network. Mend the counts.");
            case "arcs" or "edges" or "arcslist" or "edgeslist" or "matrix" when Vertices >= 0:
                return new PajekSection(name, start, 0);
            case "network" or "partition" or "vector" or "permutation" or "cluster" or "hierarchy" when Vertices >= 0:
                HasMore = true;
                return null;
            default:
                throw new BadLineException($"{Wording.Quote(heading)} is not expected here. A Pajek network has *Vertices once, "
                    + "and then *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix.");
        }
    }
}
