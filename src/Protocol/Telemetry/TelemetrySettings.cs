using System.Globalization;

namespace BspGraph.Protocol.Telemetry;

/// <summary>
/// Where a process's spans and metrics go. This is decided without loading OpenTelemetry, which most runs never need.
/// </summary>
/// <param name="Traces">Null for nowhere.</param>
/// <param name="Metrics">Null for nowhere.</param>
/// <param name="Prometheus">Whether to serve the metrics as well.</param>
internal sealed record TelemetrySettings(OtlpTarget? Traces, OtlpTarget? Metrics, bool Prometheus)
{
    /// <summary>The name of the activity sources and the meters, the engine's among them.</summary>
    public const string Scope = "BspGraph";

    /// <summary>Reads the standard <c>OTEL_</c> variables. Null if nothing would receive any telemetry.</summary>
    public static TelemetrySettings? Read(bool servesHttp, Func<string, string?> environment)
    {
        if (string.Equals(Variable("OTEL_SDK_DISABLED"), "true", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var settings = new TelemetrySettings(Target("TRACES"), Target("METRICS"), servesHttp);
        return settings is (null, null, false) ? null : settings;

        string? Variable(string name) => environment(name)?.Trim() is { Length: > 0 } value ? value : null;

        InputException Refuse(string name, string expected) => new($"{name} must be {expected}, not '{Variable(name)}'.");

        OtlpTarget? Target(string signal)
        {
            // Other exporters' names are passed over: the variable may be meant for another program in the same environment.
            string[]? chosen = Variable($"OTEL_{signal}_EXPORTER")?.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
            string endpoint = NameOf("ENDPOINT"), protocol = NameOf("PROTOCOL"), timeout = NameOf("TIMEOUT");
            if (!(chosen?.Contains("otlp") ?? Variable(endpoint) is not null))
            {
                return null;
            }

            bool grpc = Variable(protocol) switch
            {
                null or "grpc" => true,
                "http/protobuf" => false,
                _ => throw Refuse(protocol, "grpc or http/protobuf"),
            };
            string text = Variable(endpoint) ?? (grpc ? "http://localhost:4317" : "http://localhost:4318");

            // A signal's own endpoint is used as it is. The common one is a base, to which each signal adds its path.
            string path = grpc || endpoint.Contains(signal, StringComparison.Ordinal) ? "" : $"/v1/{signal.ToLowerInvariant()}";
            return new OtlpTarget(
                Uri.TryCreate(path.Length > 0 ? text.TrimEnd('/') + path : text, UriKind.Absolute, out var address)
                    && address.Scheme is "http" or "https"
                    ? address
                    : throw Refuse(endpoint, "a URL such as http://collector:4317"),
                grpc,
                Variable(NameOf("HEADERS")),
                int.TryParse(Variable(timeout) ?? "10000", NumberStyles.None, CultureInfo.InvariantCulture, out int milliseconds)
                    && milliseconds > 0 ? milliseconds : throw Refuse(timeout, "a number of milliseconds"));

            string NameOf(string setting) => $"OTEL_EXPORTER_OTLP_{signal}_{setting}" is var own && Variable(own) is not null
                ? own
                : $"OTEL_EXPORTER_OTLP_{setting}";
        }
    }
}

/// <summary>The receiver of one signal.</summary>
internal sealed record OtlpTarget(Uri Endpoint, bool Grpc, string? Headers, int TimeoutMilliseconds);
