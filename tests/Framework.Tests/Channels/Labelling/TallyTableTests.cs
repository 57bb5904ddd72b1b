using BspGraph.Channels;
using BspGraph.Memory;

namespace BspGraph.Framework.Tests;

public class TallyTableTests
{
    [Fact]
    public void RowsForgetEachOther_AlsoWhenTheEntryNumbersRunOut()
    {
        const int Labels = 1 << 20;
        using var table = new TallyTable();
        using var listed = new NativeArray<int>(8);

        for (int turn = 0; turn < (2L * int.MaxValue / Labels) + 2; turn++)
        {
            TallyTable.Row row = table.Open(arcs: Labels, Labels, listed.Start);
            (int first, int second, int count) = (turn % 3, (turn + 1) % 3, 0);

            uint[] entries = [row.Claim(first, ref count), row.Claim(second, ref count), row.Claim(first, ref count)];

            Assert.Equal([0, 1, 0], entries);
            Assert.Equal(2, count);
        }
    }
}
