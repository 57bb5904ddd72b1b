using System.Globalization;
using BspGraph.Engine;
using BspGraph.Results;

namespace BspGraph;

public abstract partial class VertexProgram<TValue, TMessage>
{
    /// <summary>Adds columns to the result, after <c>vertex</c>.</summary>
    public sealed class Columns
    {
        private readonly ProgramRun<TValue, TMessage> _run;

        internal Columns(ProgramRun<TValue, TMessage> run) => _run = run;

        /// <summary>A column of whole numbers.</summary>
        public void Add(string name, Func<TValue, long> select) => _run.AddColumn(name, ColumnKind.Whole, select);

        /// <summary>A column of doubles.</summary>
        public void Add(string name, Func<TValue, double> select) =>
            _run.AddColumn(name, ColumnKind.Real, value => BitConverter.DoubleToInt64Bits(select(value)));

        /// <summary>A column of vertex ids, written as the graph file writes them.</summary>
        public void AddVertices(string name, Func<TValue, long> select) => _run.AddColumn(name, ColumnKind.Vertex, select);

        /// <summary>
        /// A column of the vertex ids that the vertices have published, for ids that are no part of their values.
        /// </summary>
        public void AddVertices(string name, Published<long> ids) => _run.AddColumn(name, ColumnKind.Vertex, ids);

        /// <summary>
        /// A column of communities, numbered from 0 by falling size and then by least member. If it is the first column, their
        /// count is the figure <c>communities</c>.
        /// </summary>
        public void AddCommunities(string name, Func<TValue, long> select) => _run.AddColumn(name, ColumnKind.Community, select);

        /// <summary>
        /// Like <see cref="AddCommunities"/>, with one row for each community in a vertex's list. It must be the only column.
        /// </summary>
        public void AddOverlappingCommunities(string name, VertexLists<long> memberships) => _run.AddCover(name, memberships);

        internal void AddValue()
        {
            if (default(TValue) is double or float)
            {
                Add("value", value => typeof(TValue) == typeof(double) ? (double)(object)value : (float)(object)value);
            }
            else if (default(TValue) is long or int or uint or short or ushort or byte or sbyte or bool)
            {
                Add("value", value => Convert.ToInt64(value, CultureInfo.InvariantCulture));
            }
        }
    }
}
