using Google.Protobuf;

namespace BspGraph.Protocol.Wire;

internal static class JsonWire
{
    /// <summary>Protobuf's JSON mapping, with the field names of the proto files and with every field present.</summary>
    public static string ToJson(this IMessage message)
    {
        var settings = JsonFormatter.Settings.Default.WithFormatDefaultValues(true).WithPreserveProtoFieldNames(true);
        return new JsonFormatter(settings.WithIndentation()).Format(message);
    }
}
