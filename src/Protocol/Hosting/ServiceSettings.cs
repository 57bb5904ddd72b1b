using System.Reflection;
using Microsoft.Extensions.Logging;

namespace BspGraph.Protocol.Hosting;

/// <summary>What the master and a worker have in common as servers.</summary>
internal sealed record ServiceSettings
{
    /// <summary>Room for the largest single message, which is the report of a thousand ranks. Data travels in chunks.</summary>
    public const int MaxMessageBytes = 64 << 20;

    /// <summary>The release, without the commit. A master admits only workers of its own.</summary>
    public static string Version => typeof(ServiceSettings).Assembly
        .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    /// <summary><c>HOST:PORT</c> for gRPC.</summary>
    public string Listen { get; init; } = "127.0.0.1:0";

    /// <summary><c>HOST:PORT</c> for health and status; null for none.</summary>
    public string? Http { get; init; }

    public string? Token { get; init; }

    /// <summary>Whether the process may listen beyond loopback without a token.</summary>
    public bool AllowNoToken { get; init; }

    public TlsSettings Tls { get; init; } = new();

    public LogLevel LogLevel { get; init; } = LogLevel.None;

    public bool JsonLogs { get; init; }
}
