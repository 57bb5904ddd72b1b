namespace BspGraph.Programs.Generators;

/// <summary>The communities of one block of a <see cref="Planted"/> graph, and the slots that they hold.</summary>
internal sealed class PlantedBlock
{
    /// <param name="degrees">Each slot's degree, falling.</param>
    /// <param name="insideShare">The share of a degree that stays in the community.</param>
    /// <param name="sizeLaw">The sizes of communities.</param>
    /// <param name="random">The block's own stream.</param>
    public PlantedBlock(ReadOnlySpan<double> degrees, double insideShare, PowerLaw sizeLaw, SplitMix random)
    {
        List<int> sizes = DrawSizes(degrees.Length, sizeLaw, ref random);
        Communities = [.. sizes.Select(size => new List<int>(size))];
        CommunityOf = new int[degrees.Length];
        InsideDegrees = new int[degrees.Length];

        // From the hubs down, each slot takes a random free seat in the communities that are large enough for its edges.
        var freeSeats = new List<int>();
        int opened = 0;
        for (int slot = 0; slot < degrees.Length; slot++)
        {
            int inside = (int)random.Round(degrees[slot] * insideShare);
            for (; opened < sizes.Count && (sizes[opened] > degrees[slot] * insideShare || freeSeats.Count == 0); opened++)
            {
                freeSeats.AddRange(Enumerable.Repeat(opened, sizes[opened]));
            }

            int seat = random.Below(freeSeats.Count);
            int community = CommunityOf[slot] = freeSeats[seat];
            freeSeats[seat] = freeSeats[^1];
            freeSeats.RemoveAt(freeSeats.Count - 1);
            Communities[community].Add(slot);
            InsideDegrees[slot] = Math.Min(inside, sizes[community] - 1);
        }
    }

    public List<int>[] Communities { get; }

    public int[] CommunityOf { get; }

    public int[] InsideDegrees { get; }

    // Falling, and adding up to the block.
    private static List<int> DrawSizes(int slots, PowerLaw law, ref SplitMix random)
    {
        var sizes = new List<int>();
        int left = slots;
        while (left >= law.Low)
        {
            sizes.Add(Math.Min((int)Math.Round(law.Quantile(random.NextFraction())), left));
            left -= sizes[^1];
        }

        // Too few for a community: they join those that have room, or, if none has, any.
        for (int turn = 0; left > 0; turn++)
        {
            int community = turn % sizes.Count;
            if (sizes[community] < law.High || turn >= slots)
            {
                sizes[community]++;
                left--;
            }
        }

        sizes.Sort((one, other) => other.CompareTo(one));
        return sizes;
    }
}
