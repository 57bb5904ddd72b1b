using System.Runtime.InteropServices;
using BspGraph.Exchange;

namespace BspGraph.Engine;

/// <summary>What a section holds, where a channel sends more than one kind.</summary>
internal enum Section : byte
{
    /// <summary>Changes, each led by the mirror's slot at the receiver.</summary>
    ToMirrors,

    /// <summary>Changes for all ranks, each led by the vertex's slot at the sender.</summary>
    ToAll,

    ToOwners,

    Totals,
}

/// <summary>
/// Frames what channels send at a barrier. A batch is a run of sections: channel, kind, length, and packed items.
/// </summary>
internal sealed class Wire(Peers peers)
{
    private const int HeaderBytes = 2 + sizeof(long);

    private readonly long[] _starts = new long[peers.Size + 1];

    public Batch[] To => peers.Out;

    /// <summary>Where changes of published values go in place of <see cref="To"/>, under a scheme that shares them all.</summary>
    public Batch? ToAll { get; } = peers.Scheme is { SharesAllPublished: true } ? peers.Shared : null;

    /// <summary>Starts a section in every batch. Those that stay empty are taken back by <see cref="Close"/>.</summary>
    public void Open(int channel, Section kind)
    {
        for (int index = 0; index < _starts.Length; index++)
        {
            Batch batch = BatchAt(index);
            batch.Write((byte)channel);
            batch.Write(index < peers.Size ? kind : Section.ToAll);
            batch.Write(0L);
            _starts[index] = batch.Length;
        }
    }

    public void Close()
    {
        for (int index = 0; index < _starts.Length; index++)
        {
            Batch batch = BatchAt(index);
            long length = batch.Length - _starts[index];
            if (length == 0)
            {
                batch.Truncate(batch.Length - HeaderBytes);
            }
            else
            {
                MemoryMarshal.Write(batch.Slice(_starts[index] - sizeof(long), sizeof(long)), in length);
            }
        }
    }

    private Batch BatchAt(int index) => index < peers.Size ? peers.Out[index] : peers.Shared;
}

/// <summary>One section as it arrived.</summary>
internal readonly record struct Arrival(int From, Section Kind, Batch Batch, long End)
{
    public bool HasMore => Batch.Position < End;
}
