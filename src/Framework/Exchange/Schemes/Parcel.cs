using System.Runtime.InteropServices;

namespace BspGraph.Exchange;

/// <summary>
/// All that one rank sends in a round, as one batch, for the schemes in which it does not reach its peers itself. The part for
/// everyone comes first, led by its length. The addressed batches follow, each closed by its length and the next rank's last, so
/// that a ring can take them off the end. If they are all empty, they are left out.
/// </summary>
internal static class Parcel
{
    public static void Pack(Batch parcel, ITransport transport, Batch[] outgoing, Batch forAll)
    {
        (int origin, int ranks) = (transport.Rank, transport.Size);
        bool addressesAny = Enumerable.Range(1, ranks - 1).Any(hop => outgoing[(origin + hop) % ranks].Length > 0);
        parcel.Clear();
        parcel.Write(forAll.Length);
        parcel.Append(forAll.All);
        for (int hop = ranks - 1; hop > 0 && addressesAny; hop--)
        {
            Batch addressed = outgoing[(origin + hop) % ranks];
            parcel.Append(addressed.All);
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
                into.Append(parcel.All.Slice(start, length));
            }

            parcel.Truncate(start);
        }

        into.Append(parcel.All.Slice(sizeof(long), forEveryone));
    }

    private static long LengthAt(Batch parcel, long position)
    {
        long length = MemoryMarshal.Read<long>(parcel.Slice(position, sizeof(long)));
        return length >= 0 && length <= parcel.Length - sizeof(long)
            ? length
            : throw new InvalidDataException("A parcel is malformed.");
    }
}
