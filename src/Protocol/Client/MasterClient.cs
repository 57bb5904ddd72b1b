using BspGraph.Protocol.Exchange;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.V1;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;

namespace BspGraph.Protocol.Client;

/// <summary>The master's job service for a caller that blocks. Errors come out as messages for the user.</summary>
internal sealed class MasterClient : IDisposable
{
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250);

    private readonly GrpcChannel _channel;
    private readonly V1.Jobs.JobsClient _jobs;

    public MasterClient(Dialer dialer, Uri address)
    {
        (Address, _channel) = (address, dialer.Open(address));
        _jobs = new V1.Jobs.JobsClient(_channel);
    }

    public Uri Address { get; }

    /// <summary>How long a stream waits for a master that has gone away to come back.</summary>
    public TimeSpan Patience { get; init; }

    /// <summary>Hears of waits that the user should know of.</summary>
    public Action<string>? Notify { get; init; }

    public ClusterStatus Describe(CancellationToken cancellation) =>
        Call(options => _jobs.Describe(new Nothing(), options), cancellation);

    public JobStatus Get(string id, CancellationToken cancellation) =>
        Call(options => _jobs.Get(new JobRef { Id = id }, options), cancellation);

    public JobStatus Cancel(string id, CancellationToken cancellation) =>
        Call(options => _jobs.Cancel(new JobRef { Id = id }, options), cancellation);

    /// <summary><paramref name="open"/> opens a file of the header by its index.</summary>
    public JobStatus Submit(JobHeader header, Func<int, Stream> open, CancellationToken cancellation) =>
        Call(_ => SubmitAsync(header, open, cancellation).GetAwaiter().GetResult(), cancellation);

    /// <summary>Each event once, even across a restart of the master, with the status in between.</summary>
    public IEnumerable<JobUpdate> Watch(string id, bool follow, CancellationToken cancellation)
    {
        var request = new WatchRequest { Id = id, Follow = follow };
        foreach (var update in Resume(() => _jobs.Watch(request, cancellationToken: cancellation), cancellation))
        {
            request.After = update.Event?.Number ?? request.After;
            yield return update;
        }
    }

    public Stream OpenFile(FileRequest request, CancellationToken cancellation) =>
        new ChunkStream(ReadFile(request.Clone(), cancellation));

    public void Dispose() => _channel.Dispose();

    private IEnumerable<ReadOnlyMemory<byte>> ReadFile(FileRequest request, CancellationToken cancellation)
    {
        foreach (var chunk in Resume(() => _jobs.ReadFile(request, cancellationToken: cancellation), cancellation))
        {
            request.Offset += chunk.Data.Length;
            yield return chunk.Data.Memory;
        }
    }

    private async Task<JobStatus> SubmitAsync(JobHeader header, Func<int, Stream> open, CancellationToken cancellation)
    {
        using var call = _jobs.Submit(cancellationToken: cancellation);
        await call.RequestStream.WriteAsync(new Submission { Header = header }, CancellationToken.None);
        byte[] buffer = new byte[ChunkCursor.MaxBytes];
        for (int index = 0; index < header.Files.Count; index++)
        {
            using var file = open(index);
            for (int count; (count = file.Read(buffer)) > 0;)
            {
                var part = new Submission { Data = UnsafeByteOperations.UnsafeWrap(buffer.AsMemory(0, count)) };
                await call.RequestStream.WriteAsync(part, CancellationToken.None);
            }
        }

        await call.RequestStream.CompleteAsync();
        return await call;
    }

    private T Call<T>(Func<CallOptions, T> call, CancellationToken cancellation)
    {
        try
        {
            return call(new CallOptions(deadline: DateTime.UtcNow + CallTimeout, cancellationToken: cancellation));
        }
        catch (RpcException e)
        {
            cancellation.ThrowIfCancellationRequested();
            throw RpcErrors.ForUser(e, Address);
        }
    }

    /// <summary>Reads a stream to its end, and opens it again whenever it breaks.</summary>
    private IEnumerable<T> Resume<T>(Func<AsyncServerStreamingCall<T>> open, CancellationToken cancellation)
    {
        var call = open();
        try
        {
            while (Call(_ => MoveNext(), cancellation))
            {
                yield return call.ResponseStream.Current;
            }
        }
        finally
        {
            call.Dispose();
        }

        bool MoveNext()
        {
            for (long? lostAt = null; ;)
            {
                try
                {
                    return call.ResponseStream.MoveNext(CancellationToken.None).GetAwaiter().GetResult();
                }
                catch (RpcException e) when (RpcErrors.IsBroken(e) && !cancellation.IsCancellationRequested
                    && (Environment.TickCount64 - lostAt ?? 0) < Patience.TotalMilliseconds)
                {
                    if (lostAt is null)
                    {
                        lostAt = Environment.TickCount64;
                        Notify?.Invoke($"The master does not answer. Waiting up to {Patience.TotalMinutes:0} minutes for it.");
                    }

                    call.Dispose();
                    cancellation.WaitHandle.WaitOne(RetryPause);
                    call = open();
                }
            }
        }
    }
}
