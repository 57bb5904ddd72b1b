using System.Diagnostics;

namespace BspGraph.Exchange;

/// <summary>The blocking steps that schemes are made of.</summary>
internal static class Transfers
{
    private static readonly long YieldTicks = Stopwatch.Frequency / 500;

    /// <summary>
    /// Sends and receives at once. One after the other, two ranks with large batches would wait for each other.
    /// </summary>
    public static void SendAndReceive(this ITransport transport, int to, Batch batch, int from, Batch into) =>
        Await([transport.ReceiveAsync(from, into), transport.SendAsync(to, batch)]);

    /// <summary>
    /// Sends to and receives from all other ranks at once. Null stands for a peer with nothing to send or receive.
    /// </summary>
    public static void AllToAll(this ITransport transport, Func<int, Batch?> outgoing, Func<int, Batch?> incoming)
    {
        List<Task> transfers = [];
        foreach (int peer in transport.Others())
        {
            if (incoming(peer) is { } into)
            {
                transfers.Add(transport.ReceiveAsync(peer, into));
            }

            if (outgoing(peer) is { } batch)
            {
                transfers.Add(transport.SendAsync(peer, batch));
            }
        }

        Await(transfers);
    }

    /// <summary>All other ranks, from the next one on, so that not all ranks turn to the same peer first.</summary>
    public static IEnumerable<int> Others(this ITransport transport) =>
        Enumerable.Range(1, transport.Size - 1).Select(step => (transport.Rank + step) % transport.Size);

    public static Batch[] NewBatches(this ITransport transport) => NewBatches(transport.Size);

    public static Batch[] NewBatches(int count)
    {
        var batches = new Batch[count];
        for (int index = 0; index < count; index++)
        {
            batches[index] = new Batch();
        }

        return batches;
    }

    public static void Await(List<Task> transfers) => transfers.ForEach(Finish);

    /// <summary>Waits, at first by yielding the core: a sleeping core takes longer to wake than most transfers.</summary>
    public static void Finish(this Task transfer)
    {
        long giveUp = Stopwatch.GetTimestamp() + YieldTicks;
        while (!transfer.IsCompleted && Stopwatch.GetTimestamp() < giveUp)
        {
            Thread.Yield();
        }

        transfer.GetAwaiter().GetResult();
    }
}
