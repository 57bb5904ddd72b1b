using BspGraph.Memory;
using BspGraph.Messaging;

namespace BspGraph.Engine;

/// <summary>A lane that knows the program's types, and so can call it.</summary>
internal sealed class TypedLane<TValue, TMessage>(ProgramRun<TValue, TMessage> run, Stage stage, int thread) : Lane(stage, thread)
    where TValue : unmanaged
    where TMessage : unmanaged
{
    public NativeArray<TValue> Values { get; } = run.Levels.Values;

    public Mailbox<TMessage> Mailbox { get; } = run.Mailbox;

    public ProgramRun<TValue, TMessage> ProgramRun => run;

    protected override void Run(ReadOnlySpan<int> vertices, bool scattered)
    {
        Counters.Active += vertices.Length;
        Counters.Upcoming = -1;
        int reached = 0;
        try
        {
            Call(vertices, scattered, ref reached);
        }
        catch (Exception exception)
        {
            Fail(vertices[reached], exception);
        }
    }

    // Apart from the try block, which would keep the loop's variables out of registers.
    private void Call(ReadOnlySpan<int> vertices, bool scattered, ref int reached)
    {
        VertexProgram<TValue, TMessage>.VertexStep step = run.Step;
        NativeArray<ulong> awake = Stage.Frontier.Awake;
        for (int index = 0; index < vertices.Length; index++)
        {
            if (scattered)
            {
                PrefetchAhead(vertices, index);
            }

            reached = index;
            Counters.VotedToHalt = false;
            step(new VertexProgram<TValue, TMessage>.Vertex(this, vertices[index]));
            if (!Counters.VotedToHalt)
            {
                awake.Set(vertices[index]);
            }
        }
    }
}
