using System.Runtime.CompilerServices;
using BspGraph.Running;

namespace BspGraph;

public abstract partial class VertexProgram<TValue, TMessage>
{
    /// <summary>The vertex that is running. It, and every span that it gives, lasts only until its step returns.</summary>
    public readonly ref struct Vertex
    {
        private readonly TypedLane<TValue, TMessage> _lane;
        private readonly int _slot;

        internal Vertex(TypedLane<TValue, TMessage> lane, int slot) => (_lane, _slot) = (lane, slot);

        /// <summary>The id from the graph file; where ids are text, the vertex's rank in text order.</summary>
        public long Id => Ref.Id;

        /// <summary>The vertex's own state.</summary>
        public ref TValue Value => ref _lane.Values[_slot];

        /// <summary>The number of this superstep, from 0.</summary>
        public long Superstep => _lane.Stage.Superstep;

        /// <summary>The number of vertices in the whole graph.</summary>
        public long VertexCount => _lane.Stage.Partition.VertexCount;

        /// <summary>The out-edges. In an undirected graph these are all edges, a loop once.</summary>
        public Edges Edges => new(_lane.Slots, _lane.Out, _slot);

        /// <summary>The in-edges. In an undirected graph they are the <see cref="Edges"/>.</summary>
        public Edges InEdges => new(_lane.Slots, _lane.In, _slot);

        /// <summary>The number of out-edges.</summary>
        public int Degree => Ref.Degree;

        /// <summary>The total weight of the out-edges. In an undirected graph a loop counts twice.</summary>
        public double WeightedDegree => Ref.WeightedDegree;

        /// <summary>The weight of the edge from the vertex to itself, or 0 if there is none.</summary>
        public double LoopWeight => _lane.Stage.Partition.LoopWeightOf(_slot);

        /// <summary>What was sent here in the last superstep, in no fixed order; with a combiner, at most one message.</summary>
        public ReadOnlySpan<TMessage> Messages => _lane.Mailbox.Read(_lane.Thread, _slot);

        internal bool HasVotedToHalt => _lane.Counters.VotedToHalt;

        private VertexRef Ref => new(_lane, _slot);

        /// <summary>Lets channels take the vertex.</summary>
        public static implicit operator VertexRef(Vertex vertex) => vertex.Ref;

        /// <summary>
        /// Sleeps after this step, until a message, a response or a neighbour's published value wakes the vertex.
        /// </summary>
        public void VoteToHalt() => _lane.Counters.VotedToHalt = true;

        /// <summary>
        /// Sleeps until the master step wakes all vertices; nothing else wakes this one. A search whose vertices retire once they
        /// are reached spends no time on them afterwards.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Retire() => _lane.Retire(_slot);

        /// <summary>Sends a message along every out-edge. This is much cheaper than sending along each.</summary>
        public void SendToNeighbors(TMessage message) => _lane.Mailbox.SendToNeighbors(_lane, _slot, message);

        /// <summary>Sends a message to the other end of an edge.</summary>
        public void Send(Edge edge, TMessage message) => _lane.Mailbox.SendToSlot(_lane, edge.Slot, message);

        /// <summary>Sends a message to any vertex. An id that is no vertex fails the run.</summary>
        public void Send(long id, TMessage message) => _lane.Mailbox.SendToId(_lane, id, message);

        /// <summary>Asks for any vertex's value as this superstep leaves it. The response wakes this vertex.</summary>
        public void Request(long id) => _lane.ProgramRun.Requests.Ask(_lane, _slot, id);

        /// <summary>Reads the value that this vertex requested in the last superstep. False if the id was no vertex.</summary>
        public bool TryGetResponse(long id, out TValue value) => _lane.ProgramRun.Requests.TryRead(_slot, id, out value);

        /// <summary>64 random bits that depend only on the seed, the superstep, the vertex and <paramref name="salt"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Random(long salt = 0) => Ref.Random(salt);

        /// <summary><see cref="Random"/> as a number from 0 up to 1.</summary>
        public double RandomFraction(long salt = 0) => (Random(salt) >> 11) * (1.0 / (1L << 53));

        /// <summary>
        /// Whether the vertex with that id, if it is awake, runs at the same time as this one and so cannot see what it does.
        /// </summary>
        public bool RunsAlongside(long id) => _lane.Stage.Turn is { InOrder: false } turn && turn.ClassOf(id) == turn.Class;

        /// <summary>
        /// Adds a vertex, awake, at the barrier. All removals come before all additions. If the vertex exists nothing happens,
        /// and of several values for one new vertex the least wins.
        /// </summary>
        public void AddVertex(long id, TValue value = default) => _lane.ProgramRun.Mutations.AddVertex(_lane, id, value);

        /// <summary>Removes a vertex, with its edges and its mail, at the barrier.</summary>
        public void RemoveVertex(long id) => _lane.ProgramRun.Mutations.RemoveVertex(_lane, id);

        /// <summary>
        /// Adds an edge, and any end that is missing, at the barrier. Of several weights for one edge the least wins.
        /// </summary>
        public void AddEdge(long source, long target, double weight = 1) =>
            _lane.ProgramRun.Mutations.AddEdge(_lane, source, target, weight);

        /// <summary>Removes an edge at the barrier, if it exists.</summary>
        public void RemoveEdge(long source, long target) => _lane.ProgramRun.Mutations.RemoveEdge(_lane, source, target);
    }
}
