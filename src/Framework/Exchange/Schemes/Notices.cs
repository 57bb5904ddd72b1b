using System.Runtime.InteropServices;

namespace BspGraph.Exchange;

/// <summary>A round in which every rank tells every other one number. No rank leaves it before all have entered it.</summary>
internal sealed class Notices(ITransport transport) : IDisposable
{
    private readonly Batch[] _told = transport.NewBatches();
    private readonly Batch[] _heard = transport.NewBatches();
    private readonly long[] _numbers = new long[transport.Size];

    /// <summary>Returns the numbers heard, by sender. They last until the next call.</summary>
    public long[] Swap(Func<int, long> numberFor)
    {
        foreach (int peer in transport.Others())
        {
            _told[peer].Clear();
            _heard[peer].Clear();
            _told[peer].Write(numberFor(peer));
        }

        transport.AllToAll(peer => _told[peer], peer => _heard[peer]);
        foreach (int peer in transport.Others())
        {
            _numbers[peer] = MemoryMarshal.Read<long>(_heard[peer].Slice(0, sizeof(long)));
        }

        return _numbers;
    }

    public void Dispose() => Array.ForEach([.. _told, .. _heard], batch => batch.Dispose());
}
