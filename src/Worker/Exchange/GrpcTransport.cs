using BspGraph.Exchange;
using BspGraph.Protocol.Exchange;

namespace BspGraph.Worker.Exchange;

/// <summary>One rank's transport on a cluster.</summary>
/// <param name="rank">The rank.</param>
/// <param name="links">By peer; null for the ranks on this worker.</param>
/// <param name="memory">This rank's transport among those on this worker.</param>
/// <param name="neighbours">By peer, its number in <paramref name="memory"/>.</param>
/// <param name="dialMaster">Called by the first gather, so that other schemes never involve the master.</param>
/// <param name="onBroken">Hears of a broken link at once, while the engine may still be waiting for another peer.</param>
internal sealed class GrpcTransport(
    int rank,
    Link?[] links,
    ITransport memory,
    int[] neighbours,
    Func<Task<Link>> dialMaster,
    Action<int, Exception> onBroken) : ITransport
{
    private Link? _master;

    public int Rank => rank;

    public int Size => links.Length;

    public Task SendAsync(int peer, Batch batch) =>
        links[peer] is { } link ? Watch(peer, link.SendAsync(batch)) : memory.SendAsync(neighbours[peer], batch);

    public Task ReceiveAsync(int peer, Batch into) =>
        links[peer] is { } link ? Watch(peer, link.ReceiveAsync(into)) : memory.ReceiveAsync(neighbours[peer], into);

    public async Task GatherAtMasterAsync(Batch mine, Batch[] all)
    {
        _master ??= await dialMaster();
        await Watch(LinkId.Master, _master.SendAsync(mine));
        foreach (var batch in all)
        {
            await Watch(LinkId.Master, _master.ReceiveAsync(batch));
        }
    }

    private async Task Watch(int peer, Task transfer)
    {
        try
        {
            await transfer;
        }
        catch (Exception e)
        {
            onBroken(peer, e);
            throw;
        }
    }
}
