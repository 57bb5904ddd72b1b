using System.Text.Json;

namespace BspGraph.Protocol.Wire;

/// <summary>A record of settings to and from JSON values by property name, so that a new setting needs no code here.</summary>
internal static class SettingsWire
{
    /// <summary>Only what differs travels, so an older release takes any job that leaves the newer settings alone.</summary>
    public static Dictionary<string, string> Changes<T>(T baseline, T settings) => typeof(T).GetProperties()
        .Where(property => !Equals(property.GetValue(baseline), property.GetValue(settings)))
        .ToDictionary(property => property.Name, property => JsonSerializer.Serialize(property.GetValue(settings)));

    /// <summary>Writes the changes into <paramref name="baseline"/>, which must not be shared, and returns it.</summary>
    /// <exception cref="InputException">This release does not know a setting or its value.</exception>
    public static T Apply<T>(T baseline, IReadOnlyDictionary<string, string> changes)
        where T : class
    {
        foreach ((string name, string value) in changes)
        {
            var property = typeof(T).GetProperty(name) ?? throw Unknown(name, value);
            try
            {
                property.SetValue(baseline, JsonSerializer.Deserialize(value, property.PropertyType));
            }
            catch (JsonException)
            {
                throw Unknown(name, value);
            }
        }

        return baseline;
    }

    private static InputException Unknown(string name, string value) =>
        new($"The job sets {name} to {value}, which the workers' release does not know. Submit it with their release.");
}
