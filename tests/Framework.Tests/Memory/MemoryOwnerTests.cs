using System.Collections.Concurrent;
using BspGraph.Memory;
using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public sealed class MemoryOwnerTests
{
    private static readonly HubGraph Source = new(3000, IdKind.Dense);

    // Nothing but an owner can free these, which empties them.
    private readonly ConcurrentQueue<NativeArray<int>> _abandoned = [];

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void JobThatFailsOrIsCancelled_HasItsMemoryFreed(int ranks, bool isCancelled)
    {
        Exception? failure = Record.Exception(() => Runs.Run(
            Source, () => AbandonArrays(() => throw new TimeoutException()), new Layout(ranks, 4),
            adjustRank: (_, setup) => setup with { Probe = isCancelled ? new Killer(1) : null }));

        AssertCause(failure, isCancelled);
        AssertAllFreed();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LibraryRunThatFailsOrIsCancelled_HasItsMemoryFreedAndLeavesTheGraph(bool isCancelled)
    {
        using var graph = Graph.Load(Source, cancellation: TestContext.Current.CancellationToken);
        using var cancel = new CancellationTokenSource();
        Script program = AbandonArrays(isCancelled ? cancel.Cancel : () => throw new TimeoutException());

        Exception? failure = Record.Exception(() => graph.Run(program, new() { Threads = 4 }, cancel.Token));

        AssertCause(failure, isCancelled);
        AssertAllFreed();
        Assert.Equal(3000, graph.Neighbors(0).Length);
    }

    [Fact]
    public void Build_FreesItsArraysOnlyIfItFails()
    {
        using NativeArray<int> kept = MemoryOwner.Build(() => new NativeArray<int>(5));
        Assert.Throws<InputException>(() => MemoryOwner.Build<int>(() =>
        {
            _abandoned.Enqueue(new NativeArray<int>(5));
            throw new InputException("Halfway.");
        }));

        Assert.Equal(5, kept.Length);
        AssertAllFreed();
    }

    private static void AssertCause(Exception? failure, bool isCancelled) => Assert.True(
        isCancelled
            ? failure is OperationCanceledException
            : failure is ProgramException && failure.Message.Contains(nameof(TimeoutException), StringComparison.Ordinal),
        failure?.ToString());

    private void AssertAllFreed()
    {
        Assert.NotEmpty(_abandoned);
        Assert.All(_abandoned, array => Assert.Equal(0, array.Length));
    }

    private Script AbandonArrays(Action stop) => new((program, master) =>
    {
        _abandoned.Enqueue(new NativeArray<int>(1));
        master.RunOnAll(vertex => _abandoned.Enqueue(new NativeArray<int>(1)));
        master.RunOnAll(vertex => Chatter.Step(program, vertex, hub: 0));
        master.RunOnAll(vertex =>
        {
            if (vertex.Id == 2000)
            {
                stop();
            }
        });
    });
}
