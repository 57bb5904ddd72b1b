using BspGraph.Protocol.Telemetry;

namespace BspGraph.Cluster.Tests.Operations;

public sealed class TelemetrySettingsTests
{
    [Theory]
    [InlineData("", null, null)]
    [InlineData("~ENDPOINT=", null, null)]
    [InlineData("~ENDPOINT=http://c:1", "http://c:1/", "http://c:1/")]
    [InlineData("~ENDPOINT=http://c:1/a/ ~PROTOCOL=http/protobuf", "http://c:1/a/v1/traces", "http://c:1/a/v1/metrics")]
    [InlineData("~TRACES_ENDPOINT=http://c:1/mine ~PROTOCOL=http/protobuf", "http://c:1/mine", null)]
    [InlineData("~ENDPOINT=http://c:1 ~METRICS_PROTOCOL=http/protobuf", "http://c:1/", "http://c:1/v1/metrics")]
    [InlineData("~ENDPOINT=http://c:1 OTEL_TRACES_EXPORTER=none", null, "http://c:1/")]
    [InlineData("~ENDPOINT=http://c:1 OTEL_SDK_DISABLED=TRUE", null, null)]
    [InlineData("OTEL_TRACES_EXPORTER=otlp", "http://localhost:4317/", null)]
    public void Variables_ChooseEachSignalsEndpoint(string variables, string? traces, string? metrics)
    {
        TelemetrySettings? settings = Read(variables);

        Assert.Equal((traces, metrics), (settings?.Traces?.Endpoint.ToString(), settings?.Metrics?.Endpoint.ToString()));
        Assert.Equal(traces is null && metrics is null, settings is null);
    }

    [Theory]
    [InlineData("~ENDPOINT=collector:4317", "OTEL_EXPORTER_OTLP_ENDPOINT")]
    [InlineData("~ENDPOINT=http://c:1 ~TRACES_PROTOCOL=http/json", "OTEL_EXPORTER_OTLP_TRACES_PROTOCOL")]
    [InlineData("~ENDPOINT=http://c:1 ~TIMEOUT=5s", "OTEL_EXPORTER_OTLP_TIMEOUT")]
    public void UnusableVariable_IsNamed(string variables, string name) =>
        Assert.StartsWith(
            name + " must be", Assert.Throws<InputException>(() => Read(variables)).Message, StringComparison.Ordinal);

    private static TelemetrySettings? Read(string variables) => TelemetrySettings.Read(servesHttp: false, name => variables
        .Replace("~", "OTEL_EXPORTER_OTLP_", StringComparison.Ordinal).Split(' ').Select(variable => variable.Split('='))
        .SingleOrDefault(variable => variable[0] == name)?[1]);
}
