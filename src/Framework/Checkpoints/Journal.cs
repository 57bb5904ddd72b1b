using BspGraph.Exchange;

namespace BspGraph.Checkpoints;

/// <summary>All that the master step can see of a run, besides the aggregators. A checkpoint holds its bytes.</summary>
internal readonly record struct RunFacts(
    long Supersteps, long Messages, long Vertices, long Edges, int Level, bool Weighted, bool IsGathered, bool Halted,
    bool HasMail);

/// <summary>
/// What the master step saw after each of its requests, kept in a run that writes checkpoints. A resumed run restores the
/// vertices from a checkpoint and replays the journal, which brings the master step's own state back too.
/// </summary>
internal sealed class Journal(ProgramChannel[] channels, Peers peers, bool records) : IDisposable
{
    private readonly Batch _entries = new();
    private readonly BatchReader _toReplay = new();

    public RunFacts Facts { get; set; }

    /// <summary>
    /// Whether the request was carried out before the checkpoint, and is now answered. If not, the caller carries it out and then
    /// calls <see cref="Record"/>.
    /// </summary>
    /// <param name="request">Its name, by which the ranks notice if their master steps differ.</param>
    /// <param name="result">What was recorded.</param>
    public bool TryReplay(string request, out long result)
    {
        if (!_toReplay.HasMore)
        {
            peers.Begin(request);
            result = 0;
            return false;
        }

        (Facts, result) = (_toReplay.Read<RunFacts>(), _toReplay.ReadPacked());
        foreach (ProgramChannel channel in channels)
        {
            (channel as Aggregator)?.ReadValue(_toReplay);
        }

        return true;
    }

    public void Record(long result)
    {
        if (!records)
        {
            return;
        }

        _entries.Write(Facts);
        _entries.WritePacked(result);
        foreach (ProgramChannel channel in channels)
        {
            (channel as Aggregator)?.WriteValue(_entries);
        }
    }

    public long Perform(string request, Func<long> carryOut)
    {
        if (!TryReplay(request, out long result))
        {
            Record(result = carryOut());
        }

        return result;
    }

    public void Perform(string request, Action carryOut)
    {
        if (!TryReplay(request, out _))
        {
            carryOut();
            Record(0);
        }
    }

    public void Save(Batch state)
    {
        state.Write(_entries.Length);
        state.Append(_entries.All);
    }

    public void Restore(BatchReader state)
    {
        _entries.Append(state.ReadBytes(state.Read<long>()));
        _toReplay.Open(_entries.All);
    }

    public void Dispose() => _entries.Dispose();
}
