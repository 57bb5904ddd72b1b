using BspGraph.Exchange;

namespace BspGraph.Engine;

/// <summary>What each rank tells all others at a barrier. Added up, it lets them all decide alike what comes next.</summary>
/// <param name="Active">Vertices that ran.</param>
/// <param name="Messages">Messages sent and published values changed.</param>
/// <param name="Signals">Facts that hold if they hold on any rank.</param>
internal readonly record struct Status(long Active, long Messages, Signals Signals)
{
    public static Status operator +(Status left, Status right) =>
        new(left.Active + right.Active, left.Messages + right.Messages, left.Signals | right.Signals);

    public static Status Read(BatchReader from) => new(from.ReadPacked(), from.ReadPacked(), (Signals)from.ReadPacked());

    public bool Has(Signals signals) => (Signals & signals) != 0;

    public void Write(Batch to)
    {
        to.WritePacked(Active, Messages);
        to.WritePacked((long)Signals);
    }
}

[Flags]
internal enum Signals
{
    None = 0,
    Busy = 1,
    Mail = 2,
    Failed = 4,
    CheckpointDue = 8,
}
