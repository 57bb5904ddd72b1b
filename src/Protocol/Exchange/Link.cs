using BspGraph.Exchange;
using BspGraph.Protocol.Hosting;
using Grpc.Core;

namespace BspGraph.Protocol.Exchange;

/// <summary>
/// One end of an open duplex stream that carries batches. Nothing is read until a batch is asked for, so all that waits in
/// between is the HTTP/2 window, and a full window holds the sender back.
/// </summary>
internal sealed class Link(IAsyncStreamReader<ChunkCursor> reader, IAsyncStreamWriter<ChunkCursor> writer, Action abort)
    : IDisposable
{
    private readonly ChunkCursor _outgoing = new();
    private readonly ChunkCursor _incoming = new();
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _disposed;

    public static Method<ChunkCursor, ChunkCursor> Method { get; } =
        new(MethodType.DuplexStreaming, "bspgraph.v1.Exchange", "Link", ChunkCursor.Marshaller, ChunkCursor.Marshaller);

    public Task Closed => _closed.Task;

    /// <summary>
    /// Opens a link on a connection of its own. A link that is not being read then never uses up another's window, and an attempt
    /// never inherits a stale connection.
    /// </summary>
    public static async Task<Link> DialAsync(Dialer dialer, Uri address, LinkId id, CancellationToken cancellation)
    {
        var channel = dialer.Open(address);
        var call = channel.CreateCallInvoker().AsyncDuplexStreamingCall(Method, null, new CallOptions(id.ToHeaders()));
        var link = new Link(call.ResponseStream, call.RequestStream, () =>
        {
            call.Dispose();
            channel.Dispose();
        });
        try
        {
            var headers = await call.ResponseHeadersAsync.WaitAsync(dialer.Timeout, cancellation);
            if (!LinkId.IsAccepted(headers))
            {
                // Reading throws the refusal, with its reason.
                await call.ResponseStream.MoveNext(cancellation);
                throw new IOException("The other end is no BspGraph service.");
            }

            return link;
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    /// <summary>A place for a link that has yet to open.</summary>
    public static TaskCompletionSource<Link> NewSlot() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Closes the links that have arrived, and turns away those still to come.</summary>
    public static void CloseAll(IEnumerable<TaskCompletionSource<Link>> slots)
    {
        foreach (var slot in slots.Where(slot => !slot.TrySetCanceled() && slot.Task.IsCompletedSuccessfully))
        {
            slot.Task.Result.Dispose();
        }
    }

    public async Task SendAsync(Batch batch)
    {
        _outgoing.BeginSending(batch);
        do
        {
            await writer.WriteAsync(_outgoing);
        }
        while (!_outgoing.AtEnd);
    }

    public async Task ReceiveAsync(Batch into)
    {
        _incoming.BeginReceiving(into);
        do
        {
            if (!await reader.MoveNext(CancellationToken.None))
            {
                throw new EndOfStreamException("The other end closed the link.");
            }
        }
        while (!_incoming.AtEnd);
    }

    /// <summary>Fails every pending and later call.</summary>
    public void Dispose()
    {
        _outgoing.Close();
        _incoming.Close();
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            abort();
            _closed.SetResult();
        }
    }
}
