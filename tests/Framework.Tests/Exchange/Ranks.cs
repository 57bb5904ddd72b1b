using System.Collections.Concurrent;
using BspGraph.Exchange;
using CsCheck;

namespace BspGraph.Framework.Tests;

/// <summary>Runs a test's code as several ranks, each on a thread of its own.</summary>
internal static class Ranks
{
    /// <summary>Numbers of ranks that make one row of the grid, and as often several.</summary>
    public static Gen<int> FewOrMany { get; } = Gen.OneOf(Gen.Int[2, 8], Gen.Int[9, 14]);

    public static void Run(int ranks, Action<ITransport> work)
    {
        using var abort = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        ConcurrentQueue<Exception> failures = [];
        Thread[] threads = [.. MemoryTransport.Connect(ranks, abort.Token).Select(transport => new Thread(() =>
        {
            if (Record.Exception(() => work(transport)) is { } failure)
            {
                failures.Enqueue(failure);
                abort.Cancel();
            }
        }))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        Assert.Empty(failures);
    }
}
