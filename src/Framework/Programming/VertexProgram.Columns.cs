using System.Globalization;
using BspGraph.Memory;
using BspGraph.Results;
using BspGraph.Running;

namespace BspGraph;

public abstract partial class VertexProgram<TValue, TMessage>
{
    /// <summary>Adds columns to the result, after <c>vertex</c>.</summary>
    public sealed class Columns
    {
        private readonly RunState<TValue> _run;

        internal Columns(RunState<TValue> run) => _run = run;

        /// <summary>A column of whole numbers.</summary>
        public void Add(string name, Func<TValue, long> select) => Add(name, ColumnKind.Whole, select);

        /// <summary>A column of doubles.</summary>
        public void Add(string name, Func<TValue, double> select) =>
            Add(name, ColumnKind.Real, value => BitConverter.DoubleToInt64Bits(select(value)));

        /// <summary>A column of vertex ids, written as the graph file writes them.</summary>
        public void AddVertices(string name, Func<TValue, long> select) => Add(name, ColumnKind.Vertex, select);

        /// <summary>
        /// A column of the vertex ids that the vertices have published, for ids that are no part of their values.
        /// </summary>
        public void AddVertices(string name, Published<long> ids) => Add(name, ColumnKind.Vertex, () =>
            new NativeArray<long>(ids.Values.Slice(0, _run.Stage.Partition.Slots.OwnCount)));

        /// <summary>
        /// A column of communities, numbered from 0 by falling size and then by least member. If it is the first column, their
        /// count is the figure <c>communities</c>.
        /// </summary>
        public void AddCommunities(string name, Func<TValue, long> select) => Add(name, ColumnKind.Community, select);

        /// <summary>
        /// Like <see cref="AddCommunities"/>, with one row for each community in a vertex's list. It must be the only column.
        /// </summary>
        public void AddOverlappingCommunities(string name, VertexLists<long> memberships) =>
            _run.Journal.Perform("a column", () => _run.Rows.AddCover(
                name,
                _run.Levels.Depth == 0 ? _run.Stage.Partition.Slots
                    : throw new InvalidOperationException("Lists of a contracted graph are no result."),
                memberships));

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

        private void Add(string name, ColumnKind kind, Func<TValue, long> select) =>
            Add(name, kind, () => _run.Levels.Select(select));

        private void Add(string name, ColumnKind kind, Func<NativeArray<long>> cellsOfTopLevel) =>
            _run.Journal.Perform("a column", () => _run.Rows.Add(name, kind, _run.Levels.Lower(cellsOfTopLevel())));
    }
}
