using BspGraph.Memory;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Framework.Tests;

public class RadixSortTests
{
    // The shift varies how many digits differ, and so how many passes there are.
    [Fact]
    public void Order_IsThatOfAStableSort() => Gen.Select(Gen.Long.Array[0, 300], Gen.Int[0, 63], Gen.Bool).Check(
        200,
        (numbers, shift, signed) =>
        {
            long[] keys = [.. numbers.Select(number => signed ? number >> shift : number >>> shift)];
            long[] sorted = [.. keys];

            int[] order = RadixSort.Order(sorted);

            Assert.Equal(Enumerable.Range(0, keys.Length).OrderBy(index => keys[index]), order);
            Assert.Equal(keys.Order(), sorted);
        });
}
