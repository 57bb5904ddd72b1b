namespace BspGraph.Running;

/// <summary>What a run tells its user.</summary>
internal sealed class Reporter
{
    private readonly List<string> _notes = [];

    public string Phase { get; set; } = "computing";

    public bool Converged { get; set; } = true;

    /// <summary>Replaced and never changed, so that listeners may keep it.</summary>
    public Dictionary<string, double> Figures { get; private set; } = [];

    public IReadOnlyList<string> Notes => _notes;

    public void Report(string figure, double value) => Figures = new(Figures) { [figure] = value };

    public void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    /// <summary>The program did not get to its final figures, and earlier ones do not describe the result.</summary>
    public void StoppedAtCap(long supersteps)
    {
        (Converged, Figures) = (false, []);
        Note(
            $"The program had not finished after {supersteps} supersteps, and was stopped there. "
            + "--max-supersteps raises the cap.");
    }
}
