using Grpc.AspNetCore.Server.Model;
using Grpc.Core;

namespace BspGraph.Protocol.Exchange;

/// <summary>Who takes the links that arrive at a process.</summary>
internal interface ILinkAcceptor
{
    /// <summary>Where to deliver that link; null if it belongs to no attempt that is running here.</summary>
    TaskCompletionSource<Link>? Expect(LinkId id);
}

/// <summary>Serves <c>Exchange.Link</c>, which is bound by hand because it has its own marshaller.</summary>
internal sealed class LinkService(ILinkAcceptor acceptor) : IServiceMethodProvider<LinkService>
{
    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<LinkService> context) =>
        context.AddDuplexStreamingMethod(Link.Method, [], (_, reader, writer, call) => ServeAsync(reader, writer, call));

    private async Task ServeAsync(
        IAsyncStreamReader<ChunkCursor> reader, IServerStreamWriter<ChunkCursor> writer, ServerCallContext call)
    {
        var id = LinkId.Parse(call.RequestHeaders);
        var slot = acceptor.Expect(id) ?? throw new RpcException(
            new Status(StatusCode.FailedPrecondition, $"Epoch {id.Attempt.Epoch} of the job is not running here."));
        await call.WriteResponseHeadersAsync(LinkId.Accepted);
        using var link = new Link(reader, writer, call.GetHttpContext().Abort);
        if (slot.TrySetResult(link))
        {
            // The streams are valid only while this method runs, so the link's owner decides when it returns.
            await link.Closed;
        }
    }
}
