namespace BspGraph.Formats.Text;

/// <summary>A fault in the line at hand. Whoever feeds the lines adds the file and the line number.</summary>
internal sealed class BadLineException(string problem) : Exception(problem);
