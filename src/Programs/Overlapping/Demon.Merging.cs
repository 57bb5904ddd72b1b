using System.Runtime.InteropServices;

namespace BspGraph.Programs;

// In a round, members tell each of their groups which larger groups they are also in. A group that hears of one often
// enough moves into it. Merges that happen together could have happened one by one, from the largest group down, since
// a group only grows.
public sealed partial class Demon
{
    private readonly ListMessages<Group> _overlaps = new();
    private readonly ListMessages<Member> _newcomers = new();
    private readonly VertexLists<Move> _moves = new();
    private readonly Counter _overlapCount = new();
    private readonly Counter _cutShort = new();
    private readonly Counter _merges = new();

    // How many larger groups a member names. At first a hub is in thousands, and to name all to each would cost their square.
    private int _reach = 2;

    /// <summary>Takes the members of the first group off the list.</summary>
    private static ReadOnlySpan<Member> TakeGroup(scoped ref ReadOnlySpan<Member> hosted)
    {
        int size = 1;
        while (size < hosted.Length && hosted[size].Index == hosted[0].Index)
        {
            size++;
        }

        ReadOnlySpan<Member> members = hosted[..size];
        hosted = hosted[size..];
        return members;
    }

    private void MergeGroups(Master master)
    {
        for (int rounds = 0; ;)
        {
            master.RunOnAll(Announce);
            master.RunOnAll(Enroll);
            bool complete = _cutShort.Value == 0;
            long merges = FindMerges(master, batches: (_overlapCount.Value / options.BatchSize) + 1);
            master.Report("rounds", rounds);
            if (merges == 0 ? complete : rounds++ == options.MaxRounds)
            {
                master.Converged = merges == 0;
                return;
            }

            master.RunOnAll(MoveOut);
            master.RunUntilHalted(MoveIn);
            _reach = (int)Math.Min(int.MaxValue, 2L * _reach);
        }
    }

    private long FindMerges(Master master, long batches)
    {
        long merges = 0;
        for (ulong batch = 0; batch < (ulong)batches; batch++)
        {
            master.RunOnAll(vertex => TellOverlaps(vertex, batch, (ulong)batches));
            master.RunSuperstep(ChooseMoves);
            merges += _merges.Value;
        }

        return merges;
    }

    private void Announce(Vertex vertex)
    {
        for (ReadOnlySpan<Member> hosted = _hosted.Of(vertex); !hosted.IsEmpty;)
        {
            ReadOnlySpan<Member> members = TakeGroup(ref hosted);
            var group = new Group { Home = vertex.Id, Index = members[0].Index, Size = members.Length };
            foreach (Member member in members)
            {
                vertex.Send(member.Id, group);
            }
        }

        if (!_moves.Of(vertex).IsEmpty)
        {
            _moves.Set(vertex, 0);
        }
    }

    private void Enroll(Vertex vertex)
    {
        ReadOnlySpan<Group> announced = vertex.Messages;
        Span<Group> groups = _groups.Set(vertex, vertex.Value = announced.Length);
        announced.CopyTo(groups);
        groups.Sort(Group.Compare);
        for (int larger = 1; larger < groups.Length; larger++)
        {
            _overlapCount.Add(vertex, Math.Min(larger, _reach));
        }

        _cutShort.Add(vertex, groups.Length - 1 > _reach ? 1 : 0);
    }

    /// <summary>Sends each group in this batch a list of larger groups, which ends with the group itself.</summary>
    private void TellOverlaps(Vertex vertex, ulong batch, ulong batches)
    {
        vertex.VoteToHalt();
        ReadOnlySpan<Group> groups = _groups.Of(vertex);
        int longest = (int)Math.Min(groups.Length, _reach + 1L);
        Span<Group> letter = longest <= 64 ? stackalloc Group[longest] : new Group[longest];
        for (int larger = 1; larger < groups.Length; larger++)
        {
            // The label of index 0 is a hash of the home, all of whose groups must be in one batch.
            if (Math.BigMul((ulong)(groups[larger] with { Index = 0 }).Label, batches, out _) == batch)
            {
                int named = Math.Min(larger, _reach);
                groups[..named].CopyTo(letter);
                letter[named] = groups[larger];
                _overlaps.Send(vertex, groups[larger].Home, letter[..(named + 1)]);
            }
        }
    }

    private void ChooseMoves(Vertex vertex)
    {
        if (FindTargets(_overlaps.Read(vertex)) is not { } targets)
        {
            return;
        }

        Span<Move> moves = _moves.Set(vertex, targets.Count);
        int count = 0;
        foreach ((int index, (Group target, _)) in targets)
        {
            moves[count++] = new Move(index, target);
        }

        moves.Sort();
        _merges.Add(vertex, count);
    }

    /// <summary>Of the larger groups that hold enough of a group, picks the one that holds most, and then the largest.</summary>
    private Dictionary<int, (Group Target, int Shared)>? FindTargets(ListMessages<Group>.Inbox letters)
    {
        int overlaps = 0;
        foreach (ReadOnlySpan<Group> letter in letters)
        {
            overlaps += letter.Length - 1;
        }

        using IdIndex others = new(overlaps), pairs = new(overlaps);
        Span<int> shared = overlaps <= 256 ? stackalloc int[overlaps] : new int[overlaps];
        Dictionary<int, (Group Target, int Shared)>? targets = null;
        foreach (ReadOnlySpan<Group> letter in letters)
        {
            Group own = letter[^1];
            int needed = own.Size - (int)((options.Epsilon * own.Size) + 1e-9);
            foreach (Group other in letter[..^1])
            {
                int count = ++shared[pairs.Add(((long)own.Index << 32) + others.Add(other.Label))];
                if (count >= needed)
                {
                    ref (Group Target, int Shared) best =
                        ref CollectionsMarshal.GetValueRefOrAddDefault(targets ??= [], own.Index, out _);
                    bool leads = count > best.Shared || (count == best.Shared && Group.Compare(other, best.Target) < 0);
                    best = leads ? (other, count) : best;
                }
            }
        }

        return targets;
    }

    private void MoveOut(Vertex vertex)
    {
        vertex.VoteToHalt();
        if (_moves.Of(vertex).IsEmpty)
        {
            return;
        }

        List<Member> staying = [];
        for (ReadOnlySpan<Member> hosted = _hosted.Of(vertex); !hosted.IsEmpty;)
        {
            Forward(vertex, TakeGroup(ref hosted), staying);
        }

        _hosted.Set(vertex, CollectionsMarshal.AsSpan(staying));
    }

    private void MoveIn(Vertex vertex)
    {
        vertex.VoteToHalt();
        List<Member> staying = [];
        foreach (ReadOnlySpan<Member> members in _newcomers.Read(vertex))
        {
            Forward(vertex, members, staying);
        }

        ReadOnlySpan<Member> hosted = _hosted.Of(vertex);
        List<Member> united = new(hosted.Length + staying.Count);
        staying.Sort();
        foreach (Member newcomer in staying)
        {
            int place = hosted.BinarySearch(newcomer);
            if (place < 0 && (united.Count == 0 || united[^1] != newcomer))
            {
                united.AddRange(hosted[..~place]);
                united.Add(newcomer);
                hosted = hosted[~place..];
            }
        }

        if (united.Count > 0)
        {
            united.AddRange(hosted);
            _hosted.Set(vertex, CollectionsMarshal.AsSpan(united));
        }
    }

    /// <summary>Sends members after their group if it has moved in this round, and otherwise lets them stay.</summary>
    private void Forward(Vertex vertex, ReadOnlySpan<Member> members, List<Member> staying)
    {
        ReadOnlySpan<Move> moves = _moves.Of(vertex);
        int move = moves.BinarySearch(new Move(members[0].Index, default));
        if (move < 0)
        {
            staying.AddRange(members);
            return;
        }

        var moved = new Member[members.Length];
        for (int index = 0; index < moved.Length; index++)
        {
            moved[index] = members[index] with { Index = moves[move].Target.Index };
        }

        _newcomers.Send(vertex, moves[move].Target.Home, moved);
    }

    /// <summary>The group with that index merges into <paramref name="Target"/>.</summary>
    private readonly record struct Move(int Index, Group Target) : IComparable<Move>
    {
        public int CompareTo(Move other) => Index.CompareTo(other.Index);
    }
}
