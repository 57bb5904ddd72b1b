namespace BspGraph.Exchange;

/// <summary>
/// All that one rank sends in a round, as one batch, for the schemes in which it does not reach its peers itself. The part for
/// everyone comes first, led by its length. The addressed batches follow, each closed by its length and the next rank's last, so
/// that a ring can take them off the end. If they are all alike, as when they hold only status and aggregators, they join the
/// part for everyone.
/// </summary>
internal static class Parcel
{
    private const int CompareStep = 1 << 30;

    public static void Pack(Batch parcel, int origin, Batch[] outgoing, Batch sharedWithAll)
    {
        int ranks = outgoing.Length;
        Batch next = outgoing[(origin + 1) % ranks];
        bool alike = Enumerable.Range(2, ranks - 2).All(hop => AreEqual(next, outgoing[(origin + hop) % ranks]));
        long common = alike ? next.Length : 0;

        parcel.Clear();
        parcel.Write(common + sharedWithAll.Length);
        parcel.Append(next, 0, common);
        parcel.Append(sharedWithAll, 0, sharedWithAll.Length);
        for (int hop = ranks - 1; hop > 0 && !alike; hop--)
        {
            Batch addressed = outgoing[(origin + hop) % ranks];
            parcel.Append(addressed, 0, addressed.Length);
            parcel.Write(addressed.Length);
        }
    }

    /// <summary>
    /// Drops <paramref name="skipped"/> addressed batches, takes the next one off, and appends it and the part for everyone to
    /// <paramref name="into"/>.
    /// </summary>
    public static void Deliver(Batch parcel, int skipped, Batch into)
    {
        long forEveryone = LengthAt(parcel, 0);
        for (int index = 0; index <= skipped && parcel.Length > sizeof(long) + forEveryone; index++)
        {
            long length = LengthAt(parcel, parcel.Length - sizeof(long));
            long start = parcel.Length - sizeof(long) - length;
            if (index == skipped)
            {
                into.Append(parcel, start, length);
            }

            parcel.Truncate(start);
        }

        into.Append(parcel, sizeof(long), forEveryone);
    }

    private static long LengthAt(Batch parcel, long position)
    {
        parcel.Position = position;
        long length = parcel.Read<long>();
        return length >= 0 && length <= parcel.Length - sizeof(long)
            ? length
            : throw new InvalidDataException("A parcel is malformed.");
    }

    private static bool AreEqual(Batch left, Batch right)
    {
        bool equal = left.Length == right.Length;
        for (long start = 0; equal && start < left.Length; start += CompareStep)
        {
            int count = (int)Math.Min(CompareStep, left.Length - start);
            equal = left.Slice(start, count).SequenceEqual(right.Slice(start, count));
        }

        return equal;
    }
}
