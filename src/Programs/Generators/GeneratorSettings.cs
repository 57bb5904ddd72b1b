using System.Globalization;

namespace BspGraph.Programs.Generators;

/// <summary>The keys of a generator's description. A getter gives null for a key that was left out.</summary>
internal sealed class GeneratorSettings
{
    private readonly string _description;
    private readonly Dictionary<string, string> _values = [];
    private readonly SortedSet<string> _known = new(StringComparer.Ordinal);

    public GeneratorSettings(string description)
    {
        _description = description;
        string[] parts = description.Split(':', 2);
        Name = parts[0];
        string keys = parts.Length == 2 ? parts[1] : "";
        foreach (string pair in keys.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, string value])
            {
                throw Error($"'{pair}' is not key=value. Commas separate the keys, so write numbers as 100000 and 0.3.");
            }

            if (!_values.TryAdd(key, value))
            {
                throw Error($"{key} is given twice. Keep one.");
            }
        }
    }

    public string Name { get; }

    public long? Integer(string key, long min, long max)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        // Through decimal, so that 1e6 is a whole number too.
        bool valid = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value);
        return valid && decimal.IsInteger(value) && value >= min && value <= max
            ? (long)value
            : throw Error($"{key} must be a whole number from {min} to {max}, not '{text}'.");
    }

    public double? Number(string key, double min, double max)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        bool valid = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return valid && value >= min && value <= max
            ? value
            : throw Error(FormattableString.Invariant($"{key} must be a number from {min} to {max}, not '{text}'."));
    }

    /// <summary>One of <paramref name="choices"/>; the first if the key was left out.</summary>
    public string Choice(string key, params string[] choices)
    {
        string text = Text(key) ?? choices[0];
        return choices.Contains(text) ? text : throw Error($"{key} must be {string.Join(" or ", choices)}, not '{text}'.");
    }

    public InputException Missing(string key, string example) => Error($"{key} is missing. Try {Name}:{key}={example}.");

    public InputException Error(string problem) => new($"{_description}: {problem}");

    public void RefuseUnknownKeys()
    {
        if (_values.Keys.FirstOrDefault(key => !_known.Contains(key)) is { } unknown)
        {
            throw Error($"{Name} has no key '{unknown}'. Its keys are {string.Join(", ", _known)}.");
        }
    }

    private string? Text(string key)
    {
        _known.Add(key);
        return _values.GetValueOrDefault(key);
    }
}
