namespace BspGraph.Programs;

/// <summary>The options of <see cref="Louvain"/>.</summary>
public sealed record LouvainOptions : ModularityOptions
{
    /// <summary>Whether the result also has a column for each level's communities on the way up, finest first.</summary>
    [Option("Also write each level's communities on the way up, finest first, as level_0, level_1 and so on.")]
    public bool AllLevels { get; init; }
}

/// <summary>
/// Louvain (Blondel, Guillaume, Lambiotte and Lefebvre, 2008): move vertices between communities, contract each community to a
/// vertex, and repeat. On the way back down the vertices of each level move again, which undoes early mistakes.
/// </summary>
[Program("louvain", "Communities of high modularity, by local moves on ever coarser graphs.",
    WeightUse.NonNegative, Undirected = true, FindsCommunities = true, Revision = 1)]
public sealed class Louvain(LouvainOptions options) : ModularityProgram(options)
{
    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        Prepare(master);
        FormCommunities(master, fromValues: options.Start != null);
        Optimize(master, finerVertices: long.MaxValue);
        MeasureModularity(master);
    }

    private void Optimize(Master master, long finerVertices)
    {
        master.Phase = "moving";
        bool moved = MoveVertices(master, fromValues: false);
        bool merges = (moved && master.VertexCount < finerVertices) || (master.Level == 0 && options.Start != null);
        if (options.AllLevels && (merges || master.Level == 0))
        {
            master.Columns.AddCommunities($"level_{master.Level}", community => community);
        }

        if (!merges || master.Level + 1 == options.MaxLevels)
        {
            master.Converged &= !merges;
            return;
        }

        long vertices = master.VertexCount;
        master.Phase = "contracting";
        master.Contract(Community);
        FormCommunities(master, fromValues: false);
        Optimize(master, master.Level == 1 && options.Start != null ? long.MaxValue : vertices);

        master.Phase = "refining";
        master.Expand((_, community) => community);
        FormCommunities(master, fromValues: true);
        MoveVertices(master, fromValues: true);
    }
}
