namespace BspGraph.Cli;

/// <summary>What the user is told about a command's input, for its summary and its report.</summary>
/// <param name="Notes">All of it.</param>
/// <param name="Warnings">Those of the notes that are warnings.</param>
internal sealed record Remarks(IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings)
{
    private static readonly List<string> _notes = [], _warnings = [];

    /// <summary>Prints a note on a flag or a label file, which no job hears of, and keeps it.</summary>
    public static void Note(string note)
    {
        _notes.Add(note);
        Terminal.Note(note);
    }

    /// <summary>As <see cref="Note"/>.</summary>
    public static void Warn(string warning)
    {
        _notes.Add(warning);
        _warnings.Add(warning);
        Terminal.Warn(warning);
    }

    /// <summary>Those kept so far, the graph's, and then <paramref name="more"/> notes.</summary>
    public static Remarks With(GraphFacts facts, params IEnumerable<string> more) =>
        new([.. _notes, .. facts.Notes, .. more], [.. _warnings, .. facts.Warnings]);
}
