using BspGraph.Protocol.Client;
using BspGraph.Protocol.Hosting;

namespace BspGraph.Cli.Cluster;

/// <summary>The token, and a client's way to a master.</summary>
internal static class ClusterAccess
{
    public const string TokenVariable = "BSPGRAPH_TOKEN";

    private const int MaxTokenLength = 1024;

    // Long enough for Kubernetes to move the master and its volume to another node.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>From the file if one is named, else from the environment; null if there is none.</summary>
    public static string? ReadToken(string? file)
    {
        string? token = (file is null ? Environment.GetEnvironmentVariable(TokenVariable) : ReadFile(file))?.Trim();
        if (file is null && string.IsNullOrEmpty(token))
        {
            return null;
        }

        // It travels in a header.
        return token is { Length: > 0 and <= MaxTokenLength } && !token.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? token
            : throw new InputException(
                $"The token in {file ?? TokenVariable} must be one line of 1 to {MaxTokenLength} printable ASCII characters.");
    }

    public static MasterClient Connect(string master, string? tokenFile, string? authority)
    {
        authority ??= Environment.GetEnvironmentVariable("BSPGRAPH_TLS_CA") is { Length: > 0 } fromEnvironment
            ? fromEnvironment
            : null;
        var dialer = new Dialer(ReadToken(tokenFile), TlsSettings.Load(null, null, authority));
        return new MasterClient(dialer, dialer.ParseAddress(master)) { Patience = Patience, Notify = Terminal.Note };
    }

    private static string ReadFile(string file)
    {
        try
        {
            using var reader = File.OpenText(file);
            char[] text = new char[2 * MaxTokenLength];
            return new string(text, 0, reader.ReadBlock(text));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The token file {file} cannot be read: {e.Message}", e);
        }
    }
}
