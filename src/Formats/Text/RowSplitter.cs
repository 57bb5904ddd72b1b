using System.Text;

namespace BspGraph.Formats.Text;

/// <summary>
/// Splits a row into trimmed fields, with quotes as in CSV. A space as the separator stands for any run of blanks. Empty fields
/// at the end do not count. The buffers are reused from row to row.
/// </summary>
internal sealed class RowSplitter(byte separator, int maxFields = Limits.Columns)
{
    private byte[] _text = new byte[256];
    private int[] _ends = new int[16];

    public int Count { get; private set; }

    /// <summary>A bit for each of the first 64 fields that stood in quotes.</summary>
    public ulong Quoted { get; private set; }

    /// <summary>The field, or nothing past the last.</summary>
    public ReadOnlySpan<byte> this[int field] =>
        field < Count ? _text.AsSpan(_ends[field], _ends[field + 1] - _ends[field]) : default;

    /// <summary>
    /// Where the row ends, past line breaks in quoted fields. -1 if it does not end in <paramref name="text"/>.
    /// </summary>
    public static int FindEnd(ReadOnlySpan<byte> text, byte separator)
    {
        bool atFieldStart = true;
        for (int at = 0; at < text.Length; at++)
        {
            byte letter = text[at];
            if (letter is (byte)'\n' or (byte)'\r')
            {
                return at;
            }

            if (letter == '"' && atFieldStart)
            {
                int close = FindClosingQuote(text[at..]);
                if (close < 0)
                {
                    return -1;
                }

                at += close;
            }

            atFieldStart = letter == separator || (Lines.IsBlank(letter) && (atFieldStart || separator == ' '));
        }

        return -1;
    }

    /// <exception cref="BadLineException">A quote is not closed.</exception>
    public void Split(ReadOnlySpan<byte> row)
    {
        if (!TrySplit(row))
        {
            throw new BadLineException("a quote is not closed. Close it, or pass --multiline if quoted fields hold line breaks.");
        }
    }

    /// <returns>False if a quote is not closed. The fields before it are then kept.</returns>
    public bool TrySplit(ReadOnlySpan<byte> row, byte? otherSeparator = null)
    {
        byte mark = otherSeparator ?? separator;
        if (_text.Length < row.Length)
        {
            _text = new byte[Math.Max(row.Length, 2 * _text.Length)];
        }

        (Count, Quoted) = (0, 0);
        row = row is [0xEF, 0xBB, 0xBF, ..] ? row[3..] : row;
        for (int fields = 0; ; fields++)
        {
            row = SkipPadding(row, mark);

            // After the two ends of an edge, a lone # starts a comment.
            if (row.IsEmpty || (mark == ' ' && fields >= 2 && row is [(byte)'#'] or [(byte)'#', (byte)' ', ..]))
            {
                return true;
            }

            int taken = row[0] == '"' ? AddQuoted(row, mark, fields) : AddBare(row, mark, fields);
            if (taken < 0)
            {
                return false;
            }

            row = row[Math.Min(taken + 1, row.Length)..];
        }
    }

    public static ulong Bit(int field) => field < 64 ? 1UL << field : 0;

    public bool IsQuoted(int field) => (Quoted & Bit(field)) != 0;

    public string[] ToStrings()
    {
        var fields = new string[Count];
        for (int field = 0; field < Count; field++)
        {
            fields[field] = Encoding.UTF8.GetString(this[field]);
        }

        return fields;
    }

    private static ReadOnlySpan<byte> SkipPadding(ReadOnlySpan<byte> row, byte mark)
    {
        int at = 0;
        while (at < row.Length && Lines.IsBlank(row[at]) && (mark == ' ' || row[at] != mark))
        {
            at++;
        }

        return row[at..];
    }

    private static int FindClosingQuote(ReadOnlySpan<byte> field)
    {
        for (int at = 1; at < field.Length; at++)
        {
            if (field[at] == '"' && (++at == field.Length || field[at] != '"'))
            {
                return at - 1;
            }
        }

        return -1;
    }

    /// <returns>Where the separator after the field stands.</returns>
    private int AddBare(ReadOnlySpan<byte> row, byte mark, int field)
    {
        byte other = mark == ' ' ? (byte)'\t' : mark;
        int end = 0;
        while (end < row.Length && row[end] != mark && row[end] != other)
        {
            end++;
        }

        var text = Lines.Trim(row[..end]);
        text.CopyTo(_text.AsSpan(_ends[field]));
        Close(field, _ends[field] + text.Length);
        return end;
    }

    private int AddQuoted(ReadOnlySpan<byte> row, byte mark, int field)
    {
        int close = FindClosingQuote(row);
        if (close < 0)
        {
            return -1;
        }

        var after = mark == ' ' ? row[(close + 1)..] : SkipPadding(row[(close + 1)..], mark);
        if (!after.IsEmpty && after[0] != mark && !(mark == ' ' && after[0] == '\t'))
        {
            // The quotes are part of a name, as in "Weird Al" Yankovic, unless a stray one has swallowed other rows.
            return row[..close].ContainsAny((byte)'\n', (byte)'\r') ? -1 : AddBare(row, mark, field);
        }

        int end = _ends[field];
        for (int at = 1; at < close; at += row[at] == '"' ? 2 : 1)
        {
            _text[end++] = row[at];
        }

        Quoted |= Bit(field);
        Close(field, end);
        return row.Length - after.Length;
    }

    private void Close(int field, int end)
    {
        if (field >= maxFields)
        {
            throw new BadLineException($"the row has more than the limit of {maxFields} fields. Check --format and --separator.");
        }

        if (field + 2 > _ends.Length)
        {
            Array.Resize(ref _ends, 2 * _ends.Length);
        }

        _ends[field + 1] = end;
        Count = end > _ends[field] ? field + 1 : Count;
    }
}
