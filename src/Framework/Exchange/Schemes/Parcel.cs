using System.Runtime.InteropServices;

namespace BspGraph.Exchange;

/// <summary>
/// All that one rank sends in a round, as one batch, for the schemes in which it does not reach its peers itself. The part for
/// everyone comes first, led by its length. The addressed batches that are not empty follow, each closed by its length and by how
/// many hops away its rank is. The nearest comes last, so that a ring can take them off the end.
/// </summary>
internal static class Parcel
{
    private const int TrailerBytes = sizeof(long) + sizeof(int);

    public static void Pack(Batch parcel, ITransport transport, Batch[] outgoing, Batch forAll)
    {
        parcel.Clear();
        parcel.Write(forAll.Length);
        parcel.Append(forAll.All);
        for (int hops = transport.Size - 1; hops > 0; hops--)
        {
            if (outgoing[(transport.Rank + hops) % transport.Size] is { Length: > 0 } addressed)
            {
                parcel.Append(addressed.All);
                parcel.Write(addressed.Length);
                parcel.Write(hops);
            }
        }
    }

    /// <summary>
    /// Takes off the batches for ranks up to <paramref name="hops"/> away, and appends the one for that rank and the part for
    /// everyone to <paramref name="into"/>.
    /// </summary>
    public static void Deliver(Batch parcel, int hops, Batch into)
    {
        long forEveryone = LengthAt(parcel, 0);
        while (parcel.Length > sizeof(long) + forEveryone
            && MemoryMarshal.Read<int>(parcel.Slice(parcel.Length - sizeof(int), sizeof(int))) is int away && away <= hops)
        {
            long length = LengthAt(parcel, parcel.Length - TrailerBytes);
            long start = parcel.Length - TrailerBytes - length;
            if (away == hops)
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
