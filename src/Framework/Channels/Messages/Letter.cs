using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Channels;

/// <summary>A list message that has arrived. Letters sort by sender, and then in the order in which it sent them.</summary>
internal readonly record struct Letter(long From, long Number, Bytes Items) : IComparable<Letter>
{
    public int CompareTo(Letter other) => From != other.From ? From.CompareTo(other.From) : Number.CompareTo(other.Number);
}

/// <summary>The inbox that a thread last opened, in order, so that a vertex may read it again at no cost.</summary>
internal sealed class Opened
{
    private readonly Scratch<Letter> _letters = new();
    private int _slot = -1;
    private int _count;

    public ReadOnlySpan<Letter> Open(Inboxes<Letter> inboxes, int slot)
    {
        if (slot != _slot)
        {
            (_slot, _count) = (slot, inboxes.Read(slot, _letters, 0));
            _letters.Take(_count).Sort();
        }

        return _letters.Take(_count);
    }

    public void Forget() => _slot = -1;
}
