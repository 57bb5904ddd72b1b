using BspGraph.Formats.Tabular;

namespace BspGraph.Formats.EdgeLists;

/// <summary>The two comments that open a KONECT file: <c>% sym unweighted</c>, and the counts of edges and vertices.</summary>
internal sealed record KonectHeader(bool Directed, bool Bipartite, bool Weighted, long? Entries)
{
    public static KonectHeader? Find(TableSample sample, ReadOptions options)
    {
        if (sample.FirstComments is not [['%', ..] first, ..]
            || Words(first) is not [("sym" or "asym" or "bip") and var kind, var weights])
        {
            return null;
        }

        // Whoever names the format of a file that they cut down does not want it held to its old count.
        bool counted = !"edges".Equals(options.Format, StringComparison.OrdinalIgnoreCase);
        long? entries = counted && sample.FirstComments is [_, var second] && Words(second) is [var count, _, _]
            && long.TryParse(count, out long parsed) ? parsed : null;
        return new KonectHeader(kind == "asym", kind == "bip", weights != "unweighted", entries);
    }

    private static string[] Words(string comment) => comment[1..].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
}
