using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace BspGraph.Formats.Text;

/// <summary>
/// The fast path: lines of two plain integers and perhaps a weight, eight digits at a time. It stops at any other line and
/// reports no errors, so the general parsers alone define what a file means.
/// </summary>
internal sealed class PairScanner(byte separator)
{
    /// <summary>More than the longest line that the scanner takes, with what it reads ahead.</summary>
    private const int Margin = 96;

    private const int LongestWeight = 32;

    /// <summary>Whether a third field holds a weight, written with a decimal point.</summary>
    public bool Weighted { get; init; }

    /// <summary>A letter that stands before each entry, as in DIMACS, or 0.</summary>
    public byte Tag { get; init; }

    public long LeastId { get; init; }

    public long GreatestId { get; init; } = long.MaxValue;

    /// <summary>
    /// Moves <paramref name="position"/> to the first line that is not plain, which is at most the block's last.
    /// </summary>
    /// <returns>The number of edges added.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Scan(ReadOnlySpan<byte> block, ref int position, EdgeSink sink)
    {
        int line = position, edges = 0;
        byte first = separator, second = separator == ' ' ? (byte)'\t' : separator;
        ulong least = (ulong)LeastId, range = (ulong)(GreatestId - LeastId);
        while (line < block.Length - Margin)
        {
            int at = line;
            if (Tag != 0)
            {
                if (block[at] != Tag || block[at + 1] != ' ')
                {
                    break;
                }

                at += 2;
            }

            ulong source = ReadId(block, ref at);
            if (source - least > range || (block[at] != first && block[at] != second))
            {
                break;
            }

            at++;
            ulong target = ReadId(block, ref at);
            if (target - least > range)
            {
                break;
            }

            double weight = 1;
            if (Weighted)
            {
                if (block[at] != first && block[at] != second)
                {
                    break;
                }

                at++;
                int length = block.Slice(at, LongestWeight).IndexOfAny((byte)'\n', (byte)'\r');
                if (length <= 0 || !Numbers.TryParseReal(block.Slice(at, length), out double parsed) || !sink.Accepts(parsed))
                {
                    break;
                }

                (weight, at) = (parsed, at + length);
            }

            if (block[at] != '\n')
            {
                if (block[at] != '\r')
                {
                    break;
                }

                at += block[at + 1] == '\n' ? 1 : 0;
            }

            sink.AddEdge((long)source, (long)target, weight);
            line = at + 1;
            edges++;
        }

        position = line;
        return edges;
    }

    /// <returns>The number, or all ones if there is none, it has a leading zero or it has over 18 digits.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ReadId(ReadOnlySpan<byte> block, ref int at)
    {
        ulong word = BinaryPrimitives.ReadUInt64LittleEndian(block.Slice(at, 8)) ^ 0x3030303030303030;

        // Digits are now the bytes 0 to 9, and adding 0x76 sets the top bit of every other one.
        // A carry starts only at a non-digit, so it cannot hide the first.
        int digits = BitOperations.TrailingZeroCount(((word + 0x7676767676767676) | word) & 0x8080808080808080) >> 3;
        if (digits == 0 || ((byte)word == 0 && digits > 1))
        {
            return ulong.MaxValue;
        }

        // Neighbouring digits join into pairs, the pairs into fours, the fours into the number.
        word <<= 64 - (8 * digits);
        word = ((word * ((10 << 8) + 1)) >> 8) & 0x00FF00FF00FF00FF;
        word = ((word * ((100 << 16) + 1)) >> 16) & 0x0000FFFF0000FFFF;
        word = (word * ((10000UL << 32) + 1)) >> 32;
        at += digits;
        if (digits == 8)
        {
            for (uint digit; (digit = (uint)(block[at] - '0')) <= 9; at++)
            {
                if (++digits > 18)
                {
                    return ulong.MaxValue;
                }

                word = (word * 10) + digit;
            }
        }

        return word;
    }
}
