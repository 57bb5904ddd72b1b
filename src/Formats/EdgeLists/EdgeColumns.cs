using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>Which columns of a table hold what, from 0. -1 stands for none.</summary>
internal sealed record EdgeColumns(int Source, int Target, int Weight)
{
    /// <summary>Finds the ends, and a weight that the header or an option names.</summary>
    /// <exception cref="BadLineException">The header leaves the ends in doubt, or an option names no column.</exception>
    public static EdgeColumns Choose(string[]? names, int width, ReadOptions options)
    {
        var (source, target) = options.Columns is null ? FindEnds(names) : ChooseEnds(names, width, options.Columns);
        int weight = options.WeightColumn is not null ? ColumnNames.Choose(names, width, options.WeightColumn, "--weight-column")
            : names is not null ? ColumnNames.FindWeight(names)
            : -1;
        return new EdgeColumns(
            source, target, options.WeightColumn is null && (weight == source || weight == target) ? -1 : weight);
    }

    /// <summary>Reports the choice, and the first numeric column that was passed over as a weight.</summary>
    public void Describe(Reading reading, string[]? names, Predicate<int> isNumeric)
    {
        reading.Detail("columns", $"{ColumnNames.Describe(names, Source)} to {ColumnNames.Describe(names, Target)}");
        if (Weight >= 0)
        {
            reading.SetWeights(ColumnNames.Describe(names, Weight));
            return;
        }

        for (int column = 0; names is not null && column < names.Length && reading.KeepsWeights; column++)
        {
            if (column != Source && column != Target && ColumnNames.Key(names[column]) is not ("" or "id") && isNumeric(column))
            {
                reading.Note($"The column {ColumnNames.Describe(names, column)} was not taken as the weight. "
                    + $"If it is one, pass --weight-column {column + 1}.");
                return;
            }
        }
    }

    private static (int, int) ChooseEnds(string[]? names, int width, string choice) => choice.Split(',') is [var from, var to]
        ? (ColumnNames.Choose(names, width, from, "--columns"), ColumnNames.Choose(names, width, to, "--columns"))
        : throw new InputException($"--columns takes two columns with a comma between, such as 1,2, not '{choice}'.");

    private static (int, int) FindEnds(string[]? names)
    {
        if (names is null)
        {
            return (0, 1);
        }

        var (source, target) = (ColumnNames.FindSource(names), ColumnNames.FindTarget(names));
        if (source >= 0 && target >= 0)
        {
            return (source, target);
        }

        if (ColumnNames.FindNumberedEnds(names, out int one, out int other) is not null)
        {
            return (one, other);
        }

        // pandas and R write row numbers first, under no name.
        int first = names.Length > 2 && names[0] == "" ? 1 : 0;
        int weight = ColumnNames.FindWeight(names);
        bool misplaced = (source >= 0 && source != first) || (target >= 0 && target != first + 1)
            || ((weight == first || weight == first + 1) && ColumnNames.Key(names[weight]) != "w");
        bool doubtful = misplaced || (names.Length > first + 2 && ColumnNames.Key(names[first]) is "id" or "edgeid" or "index");
        return doubtful || names.Length < 2
            ? throw new BadLineException(
                $"it is not clear which columns hold an edge's ends. Pass --columns FROM,TO with two of: {Wording.List(names)}.")
            : (first, first + 1);
    }
}
