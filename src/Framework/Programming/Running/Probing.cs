using BspGraph.Engine;

namespace BspGraph.Running;

/// <summary>Shows a run to an <see cref="EngineProbe"/>.</summary>
internal static class Probing<TValue, TMessage>
    where TValue : unmanaged
    where TMessage : unmanaged
{
    public static VertexProgram<TValue, TMessage>.VertexStep Watch(
        VertexProgram<TValue, TMessage>.VertexStep step, EngineProbe probe, int level) =>
        vertex =>
        {
            if (!probe.Watches(vertex.Id))
            {
                step(vertex);
                return;
            }

            (TValue before, object[] messages) = (vertex.Value, Box(vertex.Messages));
            step(vertex);
            probe.VertexRan(
                new VertexRun(vertex.Superstep, level, vertex.Id, before, messages, vertex.Value, vertex.HasVotedToHalt));
        };

    public static IEnumerable<VertexState> StatesOf(ProgramRun<TValue, TMessage> run, Stage stage) =>
        Enumerable.Range(0, stage.Partition.Slots.OwnCount).Select(slot => new VertexState(
            stage.Partition.Slots.IdOf(slot),
            run.State.Levels.Values[slot],
            Box(run.Mailbox.Read(0, slot)),
            Memory.Bits.Has(stage.Frontier.Awake, slot)));

    private static object[] Box(ReadOnlySpan<TMessage> messages) =>
        Array.ConvertAll(messages.ToArray(), message => (object)message);
}
