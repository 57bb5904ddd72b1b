using System.Globalization;
using BspGraph.Protocol.V1;
using Grpc.Core;

namespace BspGraph.Protocol.Exchange;

/// <summary>Which two ranks of which attempt a link joins.</summary>
internal sealed record LinkId(AttemptRef Attempt, int From, int To)
{
    /// <summary>The master, as the far end of a link.</summary>
    public const int Master = -1;

    private const string AcceptedHeader = "bsp-accepted";

    public static Metadata Accepted => new() { { AcceptedHeader, "1" } };

    public static bool IsAccepted(Metadata responseHeaders) => responseHeaders.Get(AcceptedHeader) is not null;

    public static LinkId Parse(Metadata headers)
    {
        var attempt = new AttemptRef { Job = headers.GetValue("bsp-job") ?? "", Epoch = Number("bsp-epoch") };
        return new LinkId(attempt, Number("bsp-from"), Number("bsp-to"));

        int Number(string name) => int.TryParse(headers.GetValue(name), CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new RpcException(new Status(StatusCode.InvalidArgument, $"The header {name} must be a number."));
    }

    public Metadata ToHeaders() => new()
    {
        { "bsp-job", Attempt.Job },
        { "bsp-epoch", Attempt.Epoch.ToString(CultureInfo.InvariantCulture) },
        { "bsp-from", From.ToString(CultureInfo.InvariantCulture) },
        { "bsp-to", To.ToString(CultureInfo.InvariantCulture) },
    };
}
