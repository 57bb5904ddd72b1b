using BspGraph;
using BspGraph.Programs;

// Your own edges, and typed results.
(string, string)[] friends = [("ann", "bob"), ("bob", "cy"), ("cy", "ann"), ("cy", "di"), ("di", "ed"), ("ed", "flo"), ("flo", "di")];
using Graph graph = Graph.FromEdges(friends);
var result = graph.Run(new Louvain(new() { Resolution = 1 }));

long[] communities = (long[])result.Table["community"].Values;
for (int vertex = 0; vertex < graph.VertexCount; vertex++)
{
    Console.WriteLine($"{graph.NameOf(vertex)} is in community {communities[vertex]}");
}

Console.WriteLine($"modularity {result.Report.Figures["modularity"]:F3}");
