namespace BspGraph.Engine;

/// <summary>What each rank tells all others at a barrier. Added up, it lets them all decide alike what comes next.</summary>
/// <param name="Active">Vertices that ran.</param>
/// <param name="Messages">Messages sent and published values changed.</param>
/// <param name="Conversations">A bit for each channel that needs rounds of its own.</param>
/// <param name="Signals">Facts that hold if they hold on any rank.</param>
internal readonly record struct Status(long Active, long Messages, ulong Conversations, Signals Signals)
{
    public static Status operator +(Status left, Status right) => new(
        left.Active + right.Active,
        left.Messages + right.Messages,
        left.Conversations | right.Conversations,
        left.Signals | right.Signals);

    public bool Has(Signals signals) => (Signals & signals) != 0;
}

[Flags]
internal enum Signals : long
{
    None = 0,
    Busy = 1,
    Mail = 2,
    Failed = 4,
    KeyedTotalsChange = 8,
    Mutations = 16,
    CheckpointDue = 32,
}
