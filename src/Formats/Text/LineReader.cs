using BspGraph.Formats.Files;

namespace BspGraph.Formats.Text;

/// <summary>Reads a file's lines in order, on one thread.</summary>
internal sealed class LineReader(InputFile file, LineRule rule, long start = 0) : IDisposable
{
    private readonly BlockReader _blocks = new(file, start, long.MaxValue, 16 << 10, rule);
    private byte[] _block = [];
    private int _length;
    private int _at;

    /// <summary>Where the line that was last read starts.</summary>
    public long LineStart { get; private set; } = start;

    /// <summary>Where the next line starts.</summary>
    public long NextStart => _blocks.Offset - _length + _at;

    public bool Next(out ReadOnlySpan<byte> line)
    {
        if (_at == _length)
        {
            (_length, _at) = (_blocks.Read(ref _block), 0);
        }

        if (_length == 0)
        {
            line = default;
            return false;
        }

        LineStart = NextStart;
        line = Lines.Take(_block.AsSpan(0, _length), ref _at, rule.QuotedSeparator);
        return true;
    }

    /// <summary>The next line that is neither blank nor starts with <paramref name="comment"/>, trimmed.</summary>
    public bool NextFilled(char comment, out ReadOnlySpan<byte> line)
    {
        while (Next(out line))
        {
            line = Lines.Trim(line);
            if (!line.IsEmpty && line[0] != comment)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Runs <paramref name="read"/> on a file's lines, and names the line at which it fails.</summary>
    public static T Read<T>(InputFile file, LineRule rule, Func<LineReader, T> read, long start = 0)
    {
        using var lines = new LineReader(file, rule, start);
        try
        {
            return read(lines);
        }
        catch (BadLineException bad)
        {
            throw file.ErrorAt(lines.LineStart, bad.Message);
        }
    }

    public void Dispose() => _blocks.Dispose();
}
