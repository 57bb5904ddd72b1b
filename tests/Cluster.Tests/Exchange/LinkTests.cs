using BspGraph.Exchange;
using BspGraph.Protocol.Exchange;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.V1;
using BspGraph.Tests;
using CsCheck;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Chunk = BspGraph.Protocol.V1.Chunk;

namespace BspGraph.Cluster.Tests.Exchange;

/// <summary>Both ends of a link in this process, over real Kestrel and real sockets.</summary>
public sealed class LinkTests : IAsyncLifetime, ILinkAcceptor
{
    private const int Window = 256 << 10;
    private static readonly LinkId Id = new(new AttemptRef { Job = "job", Epoch = 2 }, 0, 1);

    private readonly TaskCompletionSource<Link> _accepted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dialer _dialer = new(null, new TlsSettings()) { WindowBytes = Window, Timeout = TimeSpan.FromMinutes(1) };
    private readonly Ports _ports = new(new ServiceSettings());
    private WebApplication _server = null!;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        var builder = ServiceHost.CreateBuilder(new ServiceSettings(), _ports, Window);
        builder.Services.AddSingleton<ILinkAcceptor>(this);
        _server = ServiceHost.Build(builder, new ServiceSettings(), () => true);
        await _server.StartAsync(Cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        Link.CloseAll([_accepted]);
        await ServiceHost.StopAsync(_server);
        _ports.Dispose();
    }

    TaskCompletionSource<Link>? ILinkAcceptor.Expect(LinkId id) => id == Id ? _accepted : null;

    [Fact]
    public async Task BatchesOfAnyLength_ArriveWholeAndInOrderBothWays()
    {
        var (near, far) = await ConnectAsync();
        const int Full = ChunkCursor.MaxBytes;
        int[] edges = [0, 1, 127, 128, 16_383, 16_384, Full - 1, Full, Full + 1, 2 * Full];
        var length = Gen.OneOf(Gen.Int[0, 200_000], Gen.Int[0, edges.Length - 1].Select(index => edges[index]));
        using (near)
        {
            await length.Array[1, 4].CheckAsync(
                60,
                lengths => Task.WhenAll(TransferAsync(near, far, lengths), TransferAsync(far, near, lengths)));
        }
    }

    [Fact]
    public async Task BatchLargerThanTheMessageLimit_Arrives()
    {
        var (near, far) = await ConnectAsync();
        using (near)
        {
            await TransferAsync(near, far, [ServiceSettings.MaxMessageBytes + 12_345]);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ReceiverThatDoesNotRead_HoldsTheSenderBack(bool dialerSends)
    {
        var (near, far) = await ConnectAsync();
        var (sender, receiver) = dialerSends ? (near, far) : (far, near);
        using Batch large = Filled(16 * Window), into = new();
        using (near)
        {
            var sending = sender.SendAsync(large);

            // The other direction stays open, and its many round trips give the send ample time to finish if it could.
            await TransferAsync(receiver, sender, [.. Enumerable.Repeat(Window, 64)]);
            Assert.False(sending.IsCompleted);

            await Task.WhenAll(receiver.ReceiveAsync(into), sending);
            Assert.Equal(large.Length, into.Length);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ClosingOneEnd_FailsThePendingAndLaterCallsOfBoth(bool dialerCloses)
    {
        var (near, far) = await ConnectAsync();
        using Batch one = new(), two = new();
        using (near)
        {
            Task[] pending = [near.ReceiveAsync(one), far.ReceiveAsync(two)];
            var closed = dialerCloses ? near : far;
            closed.Dispose();

            await Assert.ThrowsAnyAsync<Exception>(() => pending[0]);
            await Assert.ThrowsAnyAsync<Exception>(() => pending[1]);
            await Assert.ThrowsAnyAsync<Exception>(() => closed.SendAsync(one));
        }
    }

    [Fact]
    public async Task LinkOfAnEarlierEpoch_IsRefused()
    {
        var late = Id with { Attempt = new AttemptRef { Job = "job", Epoch = 1 } };

        var refusal = await Assert.ThrowsAsync<RpcException>(() => Link.DialAsync(_dialer, _ports.Address, late, Cancellation));

        Assert.Equal(StatusCode.FailedPrecondition, refusal.StatusCode);
    }

    [Fact]
    public async Task GeneratedClient_SpeaksTheSameBytes()
    {
        using var channel = _dialer.Open(_ports.Address);
        using var call = new Protocol.V1.Exchange.ExchangeClient(channel).Link(Id.ToHeaders(), cancellationToken: Cancellation);
        await call.RequestStream.WriteAsync(new Chunk { Data = ByteString.CopyFromUtf8(new string('a', 300)) }, Cancellation);
        await call.RequestStream.WriteAsync(new Chunk { Last = true }, Cancellation);
        var link = await _accepted.Task;
        using var batch = new Batch();

        await link.ReceiveAsync(batch);
        await link.SendAsync(batch);

        Assert.True(await call.ResponseStream.MoveNext(Cancellation));
        Assert.Equal(
            new Chunk { Data = ByteString.CopyFromUtf8(new string('a', 300)), Last = true }, call.ResponseStream.Current);
    }

    private static Batch Filled(int length)
    {
        var batch = new Batch();
        new Random(length).NextBytes(batch.Append(length));
        return batch;
    }

    private static Task TransferAsync(Link from, Link to, int[] lengths)
    {
        return Task.WhenAll(SendAsync(), ReceiveAsync());

        async Task SendAsync()
        {
            foreach (int length in lengths)
            {
                using var batch = Filled(length);
                await from.SendAsync(batch);
            }
        }

        async Task ReceiveAsync()
        {
            foreach (int length in lengths)
            {
                using Batch expected = Filled(length), into = Filled(3);
                await to.ReceiveAsync(into);
                Assert.Equal(3 + length, into.Length);
                Assert.True(into.Slice(3, length).SequenceEqual(expected.Slice(0, length)));
            }
        }
    }

    private async Task<(Link Near, Link Far)> ConnectAsync() =>
        (await Link.DialAsync(_dialer, _ports.Address, Id, Cancellation), await _accepted.Task);
}
