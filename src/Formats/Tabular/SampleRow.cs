using System.Text;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Tabular;

/// <summary>A row near the top of a file, which lies from <paramref name="Start"/> to <paramref name="End"/>.</summary>
internal sealed record SampleRow(long Start, long End, string[] Fields)
{
    public int Width => Fields.Length;

    /// <summary>As <see cref="RowSplitter.Quoted"/>.</summary>
    public ulong Quoted { get; init; }

    /// <summary>Whether the row goes on past its <see cref="Fields"/>.</summary>
    public bool IsCut { get; init; }

    public string this[int field] => field < Fields.Length ? Fields[field] : "";

    public bool IsInteger(int field) => Numbers.IsInteger(this[field]);

    public bool IsNumber(int field) => IsInteger(field) || DecimalMark.IsNumber(Bytes(field));

    public bool IsQuoted(int field) => (Quoted & RowSplitter.Bit(field)) != 0;

    public byte[] Bytes(int field) => Encoding.UTF8.GetBytes(this[field]);

    /// <summary>Whether the fields from <paramref name="first"/> on are 0, 1, 2, as pandas names columns by default.</summary>
    public bool CountsFromZero(int first)
    {
        int field = first;
        while (int.TryParse(this[field], out int number) && number == field - first)
        {
            field++;
        }

        return field == Width && field > first;
    }
}
