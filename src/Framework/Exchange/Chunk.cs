namespace BspGraph.Exchange;

/// <summary>
/// Whole records of one topic from one thread of one rank, and the unit that a thread unpacks. A batch is a run of chunks, each
/// led by a word that holds its length and its topic.
/// </summary>
internal sealed class Chunk : BatchReader
{
    /// <summary>A chunk is closed once it is this long. Small enough that a short superstep has some for every thread.</summary>
    public const int FullBytes = 8 << 10;

    public const int TopicBits = 16;

    /// <summary>The topic of a rank's announcement.</summary>
    public const int Announcement = (1 << TopicBits) - 1;

    public int From { get; set; }

    public int Topic { get; set; }

    /// <summary>Fills in the header at <paramref name="start"/>, for the chunk that ends the batch.</summary>
    public static void Close(Batch batch, long start, int topic) =>
        batch.Overwrite(start, ((batch.Length - start - sizeof(long)) << TopicBits) + topic);
}
