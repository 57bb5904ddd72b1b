using BspGraph.Exchange;
using BspGraph.Protocol.Exchange;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.V1;

namespace BspGraph.Worker.Exchange;

/// <summary>
/// The links of this worker's ranks for one attempt: one for each pair of ranks on different workers, dialled by the lower rank.
/// Ranks on this worker share memory instead.
/// </summary>
internal sealed class Mesh : IDisposable
{
    private readonly AttemptRef _attempt;
    private readonly Prepare _plan;
    private readonly Dialer _dialer;
    private readonly WorkerOptions _options;
    private readonly Action<int, Exception> _onBroken;
    private readonly CancellationToken _cancellation;
    private readonly ITransport[] _memory;
    private readonly Dictionary<(int Rank, int Peer), TaskCompletionSource<Link>> _slots = [];

    public Mesh(
        AttemptRef attempt,
        Prepare plan,
        Dialer dialer,
        WorkerOptions options,
        Action<int, Exception> onBroken,
        CancellationToken cancellation)
    {
        (_attempt, _plan, _dialer, _options, _onBroken, _cancellation) = (attempt, plan, dialer, options, onBroken, cancellation);
        _memory = MemoryTransport.Connect(plan.HostedRanks.Count, cancellation);
        foreach (int rank in plan.HostedRanks)
        {
            foreach (int peer in RemoteRanks.Append(LinkId.Master))
            {
                _slots[(rank, peer)] = Link.NewSlot();
            }
        }
    }

    private IEnumerable<int> RemoteRanks => Enumerable.Range(0, _plan.Ranks.Count).Except(_plan.HostedRanks);

    public TaskCompletionSource<Link>? Expect(LinkId id) =>
        id.From >= 0 && id.From < id.To ? _slots.GetValueOrDefault((id.To, id.From)) : null;

    /// <summary>Blocks until all of a rank's links are open.</summary>
    public ITransport Connect(int rank)
    {
        var links = new Link?[_plan.Ranks.Count];
        Task.WhenAll(RemoteRanks.Select(async peer => links[peer] = await OpenAsync(rank, peer))).GetAwaiter().GetResult();
        int[] neighbours = [.. Enumerable.Range(0, links.Length).Select(_plan.HostedRanks.IndexOf)];
        return new GrpcTransport(
            rank, links, _memory[neighbours[rank]], neighbours, () => OpenAsync(rank, LinkId.Master), _onBroken);
    }

    public void Dispose() => Link.CloseAll(_slots.Values);

    private async Task<Link> OpenAsync(int rank, int peer)
    {
        var slot = _slots[(rank, peer)];
        try
        {
            if (peer > rank || peer == LinkId.Master)
            {
                var (dialer, address) = peer == LinkId.Master
                    ? (_dialer, _options.Master)
                    : (_dialer with { ServerName = _options.PeerTlsName }, new Uri(_plan.Ranks[peer].Address));
                var link = await Link.DialAsync(dialer, address, new LinkId(_attempt, rank, peer), _cancellation);
                if (!slot.TrySetResult(link))
                {
                    link.Dispose();
                }
            }

            // No time-out on the waiting side: the dialling side has one, and the master then stops both.
            return await slot.Task;
        }
        catch (Exception e)
        {
            _onBroken(peer, e);
            throw;
        }
    }
}
