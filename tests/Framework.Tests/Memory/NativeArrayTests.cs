using BspGraph.Memory;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Framework.Tests;

public class NativeArrayTests
{
    // The lengths lie on both sides of the size from which an array is mapped, and so moved without a copy.
    [Fact]
    public void Resizing_KeepsWhatItIsAskedToAndZeroesTheRest() =>
        Gen.Select(Gen.OneOf(Gen.Int[0, 40_000], Gen.Int[0, 1_500_000]), Gen.Int[0, 4]).Array[6].Check(40, steps =>
        {
            using var items = new NativeArray<int>(0);
            foreach ((int length, int quarters) in steps)
            {
                int keep = (int)Math.Min(items.Length, length) * quarters / 4;
                items.Span.Fill(7);
                items.Resize(length, keep);
                Assert.Equal(length, items.Length);
                Assert.False(items.Span[..keep].ContainsAnyExcept(7));
                Assert.False(items.Span[keep..].ContainsAnyExcept(0));
            }
        });
}
