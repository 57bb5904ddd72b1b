using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Framework.Tests;

public sealed class IdSetTests
{
    [Fact]
    public void FewScatteredIds_MayBeMentionedOver4BillionTimes()
    {
        long[] ids = [long.MaxValue, 0, 1L << 40];
        using var team = new ThreadTeam(2);
        using var set = new IdSet(0, long.MaxValue, mentions: 5_000_000_000, team);

        Array.ForEach(ids, set.For(0).Add);
        set.Seal();

        Assert.Equal([2, 0, 1], ids.Select(set.PositionOf));
    }

    [Fact]
    public void MoreIdsThanSlots_AreRefusedWithTheMend() => Assert.Contains(
        "Use more workers", Assert.Throws<InputException>(() => IdSet.CheckCount(1L << 31)).Message, StringComparison.Ordinal);
}
