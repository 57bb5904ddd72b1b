using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Comparing;

/// <summary>
/// Keeps each task's memberships in a scratch file until the job is over. Held in memory, or scored at once, they would add to
/// the memory and the time that later tasks are measured at.
/// </summary>
internal sealed class ResultStore
{
    private readonly Dictionary<int, (string Path, long Rows)> _files = [];

    /// <summary>Passes the rows through, and stores them as they are read.</summary>
    public IEnumerable<Table> Keep(int task, string program, Graph graph, IEnumerable<Table> rows)
    {
        string path = ScratchFiles.NewPath("memberships");
        using var writer = new BinaryWriter(File.Create(path));
        (int vertex, long count) = (0, 0);
        foreach (Table table in rows)
        {
            if (table.Columns is not [Column ids, { Values: long[] labels }, ..])
            {
                throw new InputException(
                    $"{program} cannot be compared: its first result column must hold whole numbers, the communities.");
            }

            for (int row = 0; row < labels.Length; row++, count++)
            {
                vertex = ids.Values is string[] names
                    ? graph.IndexOf(names[row])
                    : Advance(graph, vertex, ((long[])ids.Values)[row]);
                writer.Write(vertex >= 0 ? vertex : throw new InputException(
                    $"{program} cannot be compared: it adds vertices to the graph."));
                writer.Write(labels[row]);
            }

            yield return table;
        }

        _files[task] = (path, count);
    }

    public Cover Read(int task, int vertexCount) =>
        Cover.FromMemberships(vertexCount, Memberships(_files[task].Path, _files[task].Rows));

    // Rows come in id order, so the next id is at or after the last one's index.
    private static int Advance(Graph graph, int vertex, long id)
    {
        while (vertex < graph.VertexCount && graph.IdOf(vertex) != id)
        {
            vertex++;
        }

        return vertex < graph.VertexCount ? vertex : -1;
    }

    private static IEnumerable<(int, long)> Memberships(string path, long rows)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        for (long row = 0; row < rows; row++)
        {
            yield return (reader.ReadInt32(), reader.ReadInt64());
        }
    }
}
