using System.CommandLine;
using System.Globalization;
using BspGraph.Protocol.Files;
using BspGraph.Protocol.Hosting;
using Microsoft.Extensions.Logging;

namespace BspGraph.Cli.Cluster;

/// <summary>
/// The flags of a service, by name. Each may also come from the environment: <c>--state-dir</c> from <c>BSPGRAPH_STATE_DIR</c>.
/// </summary>
internal sealed class ServiceFlags(Command command)
{
    private const string Security = "Security";
    private const string Logs = "Logs";
    private const double MostSeconds = 86_400;

    private readonly Dictionary<string, Option> _options = [];
    private ParseResult? _parse;
    private bool _useEnvironment;

    public ServiceFlags Add(string name, string? valueName, string help, string? section = null)
    {
        _options[name] = valueName is null
            ? command.AddSwitch(name, help, section)
            : command.AddFlag(name, valueName, help, section);
        return this;
    }

    /// <summary>Adds what the master and a worker share, but for <c>--listen</c>, whose default differs.</summary>
    public ServiceFlags AddCommon()
    {
        command.AddHelpFooter(() => "Every flag can be set in the environment instead, as BSPGRAPH_DATA_DIR is for --data-dir.");
        return Add("--http", "HOST:PORT", "Serve health checks and status over HTTP there. Default: nowhere.")
            .Add("--token-file", "FILE", "A file with the cluster's token. Default: BSPGRAPH_TOKEN.", Security)
            .Add("--allow-no-token", null, "Listen beyond loopback without a token, open to all who reach the port.", Security)
            .Add("--tls-cert", "FILE", "Serve TLS with this PEM certificate.", Security)
            .Add("--tls-key", "FILE", "Its private key, if the certificate's file does not hold it.", Security)
            .Add("--log-level", "debug|info|warning|error", "Default: info.", Logs)
            .Add("--log-format", "text|json", "Default: text. Logs go to standard error.", Logs);
    }

    public void Bind(ParseResult parse, bool useEnvironment = true) => (_parse, _useEnvironment) = (parse, useEnvironment);

    public ServiceSettings Settings(string defaultListen, LogLevel defaultLevel = LogLevel.Information) => new()
    {
        Listen = Text("--listen") ?? defaultListen,
        Http = Text("--http"),
        Token = ClusterAccess.ReadToken(Text("--token-file")),
        AllowNoToken = Switch("--allow-no-token"),
        Tls = TlsSettings.Load(Text("--tls-cert"), Text("--tls-key"), _options.ContainsKey("--tls-ca") ? Text("--tls-ca") : null),
        JsonLogs = Choice("--log-format", "text", "json") == "json",
        LogLevel = Choice("--log-level", "debug", "info", "warning", "error") switch
        {
            "debug" => LogLevel.Debug,
            "info" => LogLevel.Information,
            "warning" => LogLevel.Warning,
            "error" => LogLevel.Error,
            _ => defaultLevel,
        },
    };

    public string? Text(string name) =>
        (_parse!.GetText(_options[name]) ?? (_useEnvironment ? Environment.GetEnvironmentVariable(Variable(name)) : null))
        is { Length: > 0 } text ? text : null;

    public bool Switch(string name) => _parse!.Has(_options[name]) || Choice(name, "true", "false", "1", "0") is "true" or "1";

    public string? FullPath(string name) => Text(name) is { } path ? Path.GetFullPath(path) : null;

    public string? ExistingFolder(string name) =>
        FullPath(name) is not { } path ? null : Directory.Exists(path) ? path : throw Refuse(name, "a folder that exists");

    public int? Integer(string name, int min, int max) =>
        Text(name) is { } text ? (int)Flags.ParseInteger(Source(name), text, min, max) : null;

    public long? Bytes(string name) =>
        Text(name) is { } text ? ByteSize.Parse(text) ?? throw Refuse(name, "a size such as 512Mi or 4Gi") : null;

    public TimeSpan? Seconds(string name, int min) => Text(name) is not { } text ? null
        : double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds)
            && seconds >= min && seconds <= MostSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw Refuse(name, $"a number of seconds from {min} to {MostSeconds}");

    private static string Variable(string name) => "BSPGRAPH_" + name[2..].Replace('-', '_').ToUpperInvariant();

    private string? Choice(string name, params string[] choices) =>
        Text(name) is not { } text ? null
        : choices.Contains(text) ? text
        : throw Refuse(name, "one of " + string.Join(", ", choices));

    private string Source(string name) => _parse!.Has(_options[name]) ? name : Variable(name);

    private InputException Refuse(string name, string expected) => new($"{Source(name)} must be {expected}, not '{Text(name)}'.");
}
