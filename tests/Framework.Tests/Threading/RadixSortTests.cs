using BspGraph.Memory;
using BspGraph.Tests;
using BspGraph.Threading;
using CsCheck;

namespace BspGraph.Framework.Tests;

public class RadixSortTests
{
    private static readonly Gen<int> Counts = Gen.OneOf(Gen.Int[0, 300], Gen.Int[0, 30_000]);

    // The shift varies how many digits differ, and so how many passes there are.
    [Fact]
    public void Order_IsThatOfAStableSort() => Gen.Select(Counts, Gen.Int[0, 63], Gen.Int).Check(
        60,
        (count, shift, seed) =>
        {
            var random = new Random(seed);
            long[] keys =
                [.. Enumerable.Range(0, count).Select(_ => (random.NextInt64() << 1 >> shift) ^ (seed & long.MinValue))];
            using var team = new ThreadTeam(3);
            using var sorted = new NativeArray<long>(keys);

            using NativeArray<int> order = RadixSort.Order(sorted, team);

            Assert.Equal(Enumerable.Range(0, keys.Length).OrderBy(index => keys[index]), order.Span.ToArray());
            Assert.Equal(keys.Order(), sorted.Span.ToArray());
        });
}
