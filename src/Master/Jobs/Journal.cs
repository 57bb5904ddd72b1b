using BspGraph.Protocol.Files;
using BspGraph.Protocol.V1;

namespace BspGraph.Master.Jobs;

/// <summary>
/// A job's events, in a file that only grows. A crash can tear only the last record, which the next write replaces. Events that
/// the disk refuses stay in memory and are written with the next one.
/// </summary>
internal sealed class Journal(string path)
{
    private const int Version = 1;

    // Clients may have seen events that never reached the disk, so a restarted master must not give out their numbers again.
    private const long RestartLeap = 1L << 32;

    private List<JobEvent>? _events = [];
    private int _written;
    private long _length;
    private long _lastNumber;

    public bool IsWritten => _events is null || _written == _events.Count;

    /// <exception cref="InvalidDataException">The file is no journal of this version.</exception>
    public static Journal Open(string path)
    {
        var journal = new Journal(path);
        using var file = File.OpenRead(path);
        RecordFile.ReadSignature(file, Version);
        try
        {
            while (RecordFile.Read(file, JobEvent.Parser) is { } next)
            {
                journal._events!.Add(next);
                (journal._written, journal._length) = (journal._written + 1, file.Position);
                journal._lastNumber = next.Number + RestartLeap;
            }
        }
        catch (InvalidDataException) when (journal._written > 0)
        {
            // The job goes on from the last whole event.
        }

        return journal;
    }

    public List<JobEvent> Read(long after) =>
        _events is null ? Open(path).Read(after) : _events[(_events.FindLastIndex(known => known.Number <= after) + 1)..];

    /// <exception cref="IOException">The event is kept, but is not on disk.</exception>
    public void Append(JobEvent next, bool flush)
    {
        next.Number = ++_lastNumber;
        _events!.Add(next);
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read);
        file.SetLength(_length);
        file.Position = _length;
        file.Write(_length == 0 ? RecordFile.Signature(Version) : []);
        foreach (var pending in _events.Skip(_written))
        {
            file.Write(RecordFile.Frame(pending));
        }

        file.Flush(flush);
        (_written, _length) = (_events.Count, file.Position);
    }

    /// <summary>Frees the events of an ended job. They are read from the file when somebody asks.</summary>
    public void Close() => _events = IsWritten ? null : _events;
}
