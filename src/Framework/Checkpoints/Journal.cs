using BspGraph.Engine;
using BspGraph.Exchange;

namespace BspGraph.Checkpoints;

/// <summary>What the master step saw after each of its requests. It is kept only in a run that writes checkpoints.</summary>
internal sealed class Journal(ProgramChannel[] channels, bool records) : IDisposable
{
    private readonly Batch _entries = new();

    public bool IsReplaying => _entries.HasMore;

    public void Record(RunFacts facts, long result = 0)
    {
        if (!records)
        {
            return;
        }

        _entries.Write(facts);
        _entries.WritePacked(result);
        foreach (ProgramChannel channel in channels)
        {
            (channel as Aggregator)?.WriteValue(_entries);
        }

        _entries.Position = _entries.Length;
    }

    public (RunFacts Facts, long Result) Replay()
    {
        (RunFacts, long) entry = (_entries.Read<RunFacts>(), _entries.ReadPacked());
        foreach (ProgramChannel channel in channels)
        {
            (channel as Aggregator)?.ReadValue(_entries);
        }

        return entry;
    }

    public void Save(Batch state)
    {
        state.Write(_entries.Length);
        state.Append(_entries, 0, _entries.Length);
    }

    public void Restore(Batch state)
    {
        long length = state.Read<long>();
        _entries.Append(state, state.Position, length);
        state.Position += length;
    }

    public void Dispose() => _entries.Dispose();
}
