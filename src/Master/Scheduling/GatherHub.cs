using BspGraph.Exchange;
using BspGraph.Protocol.Exchange;

namespace BspGraph.Master.Scheduling;

/// <summary>
/// The master's part in the <c>master</c> scheme: it takes a batch from every rank and hands all of them to each.
/// </summary>
internal sealed class GatherHub : IDisposable
{
    private readonly TaskCompletionSource<Link>[] _slots;

    public GatherHub(int ranks)
    {
        _slots = [.. Enumerable.Range(0, ranks).Select(_ => Link.NewSlot())];
        _ = RelayAsync();
    }

    public TaskCompletionSource<Link>? Slot(int rank) => _slots.ElementAtOrDefault(rank);

    public void Dispose() => Link.CloseAll(_slots);

    private static async Task SendAllAsync(Link link, Batch[] batches)
    {
        foreach (var batch in batches)
        {
            await link.SendAsync(batch);
        }
    }

    private async Task RelayAsync()
    {
        Batch[] batches = [.. _slots.Select(_ => new Batch())];
        try
        {
            var links = await Task.WhenAll(_slots.Select(slot => slot.Task));
            while (true)
            {
                await Task.WhenAll(links.Select((link, rank) => link.ReceiveAsync(batches[rank])));
                await Task.WhenAll(links.Select(link => SendAllAsync(link, batches)));
                Array.ForEach(batches, batch => batch.Clear());
            }
        }
        catch (Exception)
        {
            // The attempt is over, or a link broke. In that case closing the others makes their ranks report it.
            Dispose();
            Array.ForEach(batches, batch => batch.Dispose());
        }
    }
}
