using System.Runtime.CompilerServices;
using BspGraph.Channels;
using BspGraph.Engine;
using BspGraph.Memory;

namespace BspGraph.Running;

/// <summary>A lane that knows the program's types, and so can call it.</summary>
internal sealed class TypedLane<TValue, TMessage>(ProgramRun<TValue, TMessage> run, Stage stage, int thread) : Lane(stage, thread)
    where TValue : unmanaged
    where TMessage : unmanaged
{
    /// <summary>A field, which precompiled code reads without a call.</summary>
    public readonly Cursor<TValue> Values = run.State.Levels.Values.Start;

    public Mailbox<TMessage> Mailbox { get; } = run.Mailbox;

    public ProgramRun<TValue, TMessage> ProgramRun => run;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public override void Call(ReadOnlySpan<int> vertices)
    {
        VertexProgram<TValue, TMessage>.VertexStep step = run.Step;
        (Cursor<ulong> awake, Cursor<TValue> values) = (Stage.Frontier.Awake.Start, Values);
        for (int index = 0; index < vertices.Length; index++)
        {
            if (Counters.Scattered)
            {
                PrefetchAhead(vertices, index);
                values.Prefetch(vertices[Math.Min(index + 8, vertices.Length - 1)]);
            }

            Counters.Running = index;
            Counters.VotedToHalt = false;
            step(new VertexProgram<TValue, TMessage>.Vertex(this, vertices[index]));
            awake[vertices[index] >> 6] |= (ulong)Unsafe.BitCast<bool, byte>(!Counters.VotedToHalt) << vertices[index];
        }
    }
}
