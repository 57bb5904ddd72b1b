using System.Net;
using BspGraph.Master.Jobs;
using BspGraph.Master.Scheduling;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.V1;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace BspGraph.Master.Membership;

/// <summary>What workers call.</summary>
internal sealed class MembershipService(Coordinator coordinator, MasterOptions options, ILogger log)
    : Protocol.V1.Membership.MembershipBase
{
    public override async Task Join(
        IAsyncStreamReader<WorkerMessage> requestStream,
        IServerStreamWriter<MasterMessage> responseStream,
        ServerCallContext context)
    {
        var session = Admit(await requestStream.MoveNext() ? requestStream.Current.Hello : null, context);
        session.Send(new MasterMessage
        {
            Welcome = new Welcome
            {
                TimeoutSeconds = options.WorkerTimeout.TotalSeconds,
                DataFolder = options.DataFolder ?? "",
                CheckpointFolder = options.CheckpointFolder ?? "",
            },
        });
        var sending = SendAsync(session, responseStream);
        try
        {
            coordinator.Join(session);
            while (await requestStream.MoveNext())
            {
                coordinator.Receive(session, requestStream.Current);
            }
        }
        catch (Exception e) when (e is IOException or OperationCanceledException)
        {
            // How a killed worker leaves.
        }
        finally
        {
            coordinator.Leave(session, session.Draining ? "it was shut down" : "its connection closed");
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public override async Task<Nothing> PutOutput(IAsyncStreamReader<OutputUpload> requestStream, ServerCallContext context)
    {
        if (!await requestStream.MoveNext() || requestStream.Current.Target is not { Attempt: not null } target
            || !JobFolder.IsValid(target.Part))
        {
            throw RpcErrors.Refusal(StatusCode.InvalidArgument, "An output starts with its target.");
        }

        var folder = coordinator.WhileCurrent(target.Attempt, job => job.Folder);
        string incoming = Path.Combine(folder.Incoming, Path.GetRandomFileName());
        try
        {
            using (var file = File.Create(incoming))
            {
                while (await requestStream.MoveNext())
                {
                    file.Write(requestStream.Current.Data.Span);
                }

                file.Flush(options.Durable);
            }

            return coordinator.WhileCurrent(target.Attempt, _ =>
            {
                File.Move(incoming, folder.Output(target.Part), overwrite: true);
                return new Nothing();
            });
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw RpcErrors.Refusal(StatusCode.ResourceExhausted, $"The master cannot store the result: {e.Message}");
        }
        finally
        {
            if (File.Exists(incoming))
            {
                File.Delete(incoming);
            }
        }
    }

    private static async Task SendAsync(WorkerSession session, IServerStreamWriter<MasterMessage> stream)
    {
        await foreach (var message in session.Outbox.ReadAllAsync())
        {
            await stream.WriteAsync(message);
        }
    }

    private WorkerSession Admit(Hello? hello, ServerCallContext context)
    {
        if (hello is not { Threads: > 0, MemoryBytes: > 0 } || !Uri.TryCreate(hello.Address, UriKind.Absolute, out var address))
        {
            throw RpcErrors.Refusal(StatusCode.InvalidArgument, "A worker starts with its name, address, threads and memory.");
        }

        if (hello.Version != ServiceSettings.Version)
        {
            throw RpcErrors.Refusal(
                StatusCode.FailedPrecondition,
                $"The master runs BspGraph {ServiceSettings.Version}, and this worker {hello.Version}");
        }

        var http = context.GetHttpContext();
        var caller = http.Connection.RemoteIpAddress!;
        string host = (caller.IsIPv4MappedToIPv6 ? caller.MapToIPv4() : caller).ToString();
        if (address.Host is "0.0.0.0" or "[::]")
        {
            hello.Address = new UriBuilder(address) { Host = host }.Uri.ToString();
        }
        else if (address.IsLoopback && !IPAddress.IsLoopback(caller) && !caller.Equals(http.Connection.LocalIpAddress))
        {
            log.WorkerOnLoopback(hello.Name, host);
        }

        return new WorkerSession(hello, host, http.Abort);
    }
}
