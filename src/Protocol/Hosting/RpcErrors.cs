using Grpc.Core;

namespace BspGraph.Protocol.Hosting;

/// <summary>Makes gRPC's errors, and puts them into words.</summary>
internal static class RpcErrors
{
    public static RpcException Refusal(StatusCode code, string message) => new(new Status(code, message));

    /// <summary>Whether the call broke on the way, as opposed to being answered with a refusal.</summary>
    public static bool IsBroken(RpcException error) =>
        error.StatusCode is StatusCode.Unavailable or StatusCode.Cancelled or StatusCode.DeadlineExceeded
        || (error.StatusCode != StatusCode.Unauthenticated && error.Status.DebugException is not null);

    /// <summary>The innermost cause, such as "Connection refused".</summary>
    public static string Cause(Exception error) => (error switch
    {
        RpcException { StatusCode: StatusCode.DeadlineExceeded } => "It did not answer in time",
        RpcException { Status.DebugException: { } cause } => cause.GetBaseException().Message,
        RpcException rpc => rpc.Status.Detail,
        _ => error.GetBaseException().Message,
    }).TrimEnd('.');

    /// <summary>What a failed call to the master means for the user.</summary>
    public static Exception ForUser(RpcException error, Uri master) => error.StatusCode switch
    {
        StatusCode.Unauthenticated => new InputException(
            $"The master at {master.Authority} refused the token. Give the right one in BSPGRAPH_TOKEN or with --token-file."),
        _ when IsBroken(error) =>
            new ClusterException($"Cannot reach the master at {master.OriginalString}: {Cause(error)}.", error),
        StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.PermissionDenied or StatusCode.FailedPrecondition =>
            new InputException(error.Status.Detail),
        _ => new ClusterException($"The master at {master.Authority} answered: {error.Status.Detail}", error),
    };
}
