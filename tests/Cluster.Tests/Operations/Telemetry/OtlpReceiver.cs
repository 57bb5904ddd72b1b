using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace BspGraph.Cluster.Tests.Operations;

/// <summary>
/// A collector on loopback, for OTLP over gRPC or over HTTP. It reads the messages by the protocol's field numbers.
/// </summary>
internal sealed class OtlpReceiver : IDisposable
{
    private const int GrpcPrefixBytes = 5;

    private readonly WebApplication _app;
    private readonly bool _grpc;

    public OtlpReceiver(bool grpc)
    {
        _grpc = grpc;
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
            kestrel.Listen(IPAddress.Loopback, 0, listen => listen.Protocols = grpc ? HttpProtocols.Http2 : HttpProtocols.Http1));
        _app = builder.Build();
        _app.Run(ReceiveAsync);
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => _app.Urls.Single();

    public ConcurrentQueue<(string Path, string Tenant)> Requests { get; } = [];

    public ConcurrentQueue<ReceivedSpan> Spans { get; } = [];

    public ConcurrentQueue<string> MetricNames { get; } = [];

    public void Dispose() => _app.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static Dictionary<string, string> Attributes(IEnumerable<Fields> pairs) =>
        pairs.ToDictionary(pair => pair.Text(1), pair => pair.Messages(2).Single() is var value && value.Number(3) is { } number
            ? number.ToString(CultureInfo.InvariantCulture)
            : value.Text(1));

    private async Task ReceiveAsync(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        string path = context.Request.Path.Value!;
        Requests.Enqueue((path, context.Request.Headers["tenant"].ToString()));
        foreach (Fields source in new Fields(ByteString.CopyFrom(body.ToArray().AsSpan(_grpc ? GrpcPrefixBytes : 0))).Messages(1))
        {
            var resource = Attributes(source.Messages(1).Single().Messages(1));
            foreach (Fields item in source.Messages(2).SelectMany(scope => scope.Messages(2)))
            {
                if (path.Contains("metrics", StringComparison.Ordinal))
                {
                    MetricNames.Enqueue(item.Text(1));
                    continue;
                }

                bool failed = item.Messages(15).Any(status => status.Number(3) == 2);
                Spans.Enqueue(
                    new(item.Hex(1), item.Hex(2), item.Hex(4), item.Text(5), failed, Attributes(item.Messages(9)), resource));
            }
        }

        context.Response.ContentType = context.Request.ContentType;
        if (_grpc)
        {
            await context.Response.Body.WriteAsync(new byte[GrpcPrefixBytes]);
            context.Response.AppendTrailer("grpc-status", "0");
        }
    }

    /// <summary>A protobuf message without its schema.</summary>
    private sealed class Fields
    {
        private readonly List<(int Field, object Value)> _values = [];

        public Fields(ByteString message)
        {
            using CodedInputStream input = message.CreateCodedInput();
            while (input.ReadTag() is not 0 and uint tag)
            {
                _values.Add((WireFormat.GetTagFieldNumber(tag), WireFormat.GetTagWireType(tag) switch
                {
                    WireFormat.WireType.LengthDelimited => input.ReadBytes(),
                    WireFormat.WireType.Varint => input.ReadInt64(),
                    WireFormat.WireType.Fixed64 => input.ReadFixed64(),
                    _ => (object)input.ReadFixed32(),
                }));
            }
        }

        public IEnumerable<Fields> Messages(int field) => All<ByteString>(field).Select(bytes => new Fields(bytes));

        public string Text(int field) => All<ByteString>(field).SingleOrDefault()?.ToStringUtf8() ?? "";

        public string Hex(int field) => Convert.ToHexStringLower(All<ByteString>(field).SingleOrDefault()?.ToByteArray() ?? []);

        public long? Number(int field) => All<long>(field).Cast<long?>().SingleOrDefault();

        private IEnumerable<T> All<T>(int field) =>
            _values.Where(value => value.Field == field).Select(value => value.Value).OfType<T>();
    }
}

internal sealed record ReceivedSpan(
    string Trace, string Id, string Parent, string Name, bool Failed,
    Dictionary<string, string> Tags, Dictionary<string, string> Resource);
