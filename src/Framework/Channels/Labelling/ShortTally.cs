using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using BspGraph.Memory;

namespace BspGraph.Channels;

/// <summary>
/// Counts a few labels by comparing each with all others, eight at a time and without a branch. A place's score is the number of
/// places from it on with the same label, plus <see cref="Repeat"/> for each earlier one.
/// </summary>
internal static class ShortTally
{
    /// <summary>From here on a hash table takes fewer instructions.</summary>
    public const int MostLabels = 32;

    private const int RepeatShift = 8;
    private const int Repeat = 1 << RepeatShift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CountOctet(Vector256<int> labels, int length, int ownCount, ref TallyEntries.Writer entries)
    {
        Vector256<int> used = Octets.First(length);
        labels |= ~used;
        AddFirsts(labels, ScoreWithin(labels), used, ownCount, ref entries);
    }

    /// <summary>The memory after the labels is borrowed for a moment, up to the end of their last octet.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static TallyEntries.Writer Count(Cursor<int> labels, int length, int ownCount, TallyEntries.Writer entries)
    {
        int last = (length - 1) & -Octets.Count;
        Vector256<int> borrowed = labels.Load(last);
        labels.Store(last, borrowed | ~Octets.First(length - last));
        for (int at = 0; at <= last; at += Octets.Count)
        {
            Vector256<int> octet = labels.Load(at);
            Vector256<int> scores = ScoreWithin(octet);
            for (int hop = Octets.Count; hop <= last; hop += Octets.Count)
            {
                // Going round, the octets before this one come last.
                int isEarlier = (last - at - hop) >> 31;
                int other = at + hop - (isEarlier & (last + Octets.Count));
                scores -= Matches(octet, labels.Load(other)) << (isEarlier & RepeatShift);
            }

            AddFirsts(octet, scores, Octets.First(length - at), ownCount, ref entries);
        }

        labels.Store(last, borrowed);
        return entries;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFirsts(
        Vector256<int> labels, Vector256<int> scores, Vector256<int> used, int ownCount, ref TallyEntries.Writer entries)
    {
        Vector256<int> isFirst = used & Vector256.LessThan(scores, Vector256.Create(Repeat));
        entries.Add(labels, scores, isFirst.ExtractMostSignificantBits(), ownCount);
    }

    // Place i meets place i xor r, for each r. It is the later of the two if it has r's highest bit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> ScoreWithin(Vector256<int> labels)
    {
        const uint Later = RepeatShift;
        Vector256<int> far = MatchesInHalf(labels, Avx2.Permute2x128(labels, labels, 1));
        Vector256<int> near =
            Vector256.Equals(labels, Avx2.Shuffle(labels, 0x4E)) + Vector256.Equals(labels, Avx2.Shuffle(labels, 0x1B));
        Vector256<int> next = Vector256.Equals(labels, Avx2.Shuffle(labels, 0xB1));
        return Vector256.Create(1)
            - Avx2.ShiftLeftLogicalVariable(far, Vector256.Create(0u, 0, 0, 0, Later, Later, Later, Later))
            - Avx2.ShiftLeftLogicalVariable(near, Vector256.Create(0u, 0, Later, Later, 0, 0, Later, Later))
            - Avx2.ShiftLeftLogicalVariable(next, Vector256.Create(0u, Later, 0, Later, 0, Later, 0, Later));
    }

    /// <summary>For each label, minus the number of the others that equal it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Matches(Vector256<int> labels, Vector256<int> others) =>
        MatchesInHalf(labels, others) + MatchesInHalf(labels, Avx2.Permute2x128(others, others, 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> MatchesInHalf(Vector256<int> labels, Vector256<int> others) =>
        Vector256.Equals(labels, others) + Vector256.Equals(labels, Avx2.Shuffle(others, 0xB1))
        + (Vector256.Equals(labels, Avx2.Shuffle(others, 0x4E)) + Vector256.Equals(labels, Avx2.Shuffle(others, 0x1B)));
}
