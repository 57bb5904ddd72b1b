using System.Runtime.InteropServices;
using BspGraph.Memory;

namespace BspGraph.Exchange;

/// <summary>Operations that all ranks call together.</summary>
internal static class Collectives
{
    /// <summary>Every rank's items, one rank after another.</summary>
    public static T[] Concatenate<T>(this Peers peers, ReadOnlySpan<T> mine)
        where T : unmanaged
    {
        if (peers.Size == 1)
        {
            return mine.ToArray();
        }

        foreach (Batch batch in peers.Out)
        {
            batch.WriteSpan(mine);
        }

        peers.Exchange();
        var all = new List<T>();
        foreach (Batch batch in peers.In)
        {
            all.AddRange(batch.ReadSpan<T>());
        }

        return [.. all];
    }

    /// <summary>Every rank's value, by rank.</summary>
    public static T[] AllGather<T>(this Peers peers, T mine)
        where T : unmanaged => peers.Concatenate(new ReadOnlySpan<T>(in mine));

    public static long Sum(this Peers peers, long mine) => peers.Size == 1 ? mine : peers.AllGather(mine).Sum();

    /// <summary>The sum over the ranks of each item. The sums may wrap, as those of hashes do.</summary>
    public static long[] SumEach(this Peers peers, ReadOnlySpan<long> mine)
    {
        long[] all = peers.Concatenate(mine);
        long[] sums = new long[mine.Length];
        for (int index = 0; index < all.Length; index++)
        {
            sums[index % sums.Length] += all[index];
        }

        return sums;
    }

    public static long Min(this Peers peers, long mine) => peers.Size == 1 ? mine : peers.AllGather(mine).Min();

    public static bool Any(this Peers peers, bool mine) => peers.Sum(mine ? 1 : 0) > 0;

    /// <summary>Every rank's texts, one rank after another.</summary>
    public static List<string> Concatenate(this Peers peers, IEnumerable<string> mine)
    {
        if (peers.Size == 1)
        {
            return [.. mine];
        }

        foreach (string text in mine)
        {
            Array.ForEach(peers.Out, batch => batch.WriteSpan(text.AsSpan()));
        }

        peers.Exchange();
        var all = new List<string>();
        foreach (Batch batch in peers.In)
        {
            while (batch.HasMore)
            {
                all.Add(batch.ReadSpan<char>().ToString());
            }
        }

        return all;
    }

    /// <summary>Puts each question to the rank beside it in <paramref name="ranks"/>, and returns the answers in order.</summary>
    public static NativeArray<TAnswer> Ask<TQuestion, TAnswer>(
        this Peers peers, ReadOnlySpan<TQuestion> questions, ReadOnlySpan<int> ranks, Func<TQuestion, TAnswer> answer)
        where TQuestion : unmanaged
        where TAnswer : unmanaged
    {
        peers.Ask(questions, ranks, (question, reply) => reply.Write(answer(question)));
        var answers = new NativeArray<TAnswer>(questions.Length);
        for (int index = 0; index < questions.Length; index++)
        {
            answers[index] = peers.In[ranks[index]].Read<TAnswer>();
        }

        return answers;
    }

    /// <summary>
    /// For answers of any length: each rank's are left in <see cref="Peers.In"/>, in the order of the questions.
    /// </summary>
    public static void Ask<TQuestion>(
        this Peers peers, ReadOnlySpan<TQuestion> questions, ReadOnlySpan<int> ranks, Action<TQuestion, Batch> answer)
        where TQuestion : unmanaged
    {
        for (int index = 0; index < questions.Length; index++)
        {
            peers.Out[ranks[index]].Write(questions[index]);
        }

        peers.Exchange();
        for (int rank = 0; rank < peers.Size; rank++)
        {
            while (peers.In[rank].HasMore)
            {
                answer(peers.In[rank].Read<TQuestion>(), peers.Out[rank]);
            }
        }

        peers.Exchange();
    }

    /// <summary>Runs <paramref name="work"/>. If it finds bad input on any rank, all throw the lowest rank's message.</summary>
    public static void AgreeOnInput(this Peers peers, Action work)
    {
        if (peers.Size == 1)
        {
            work();
            return;
        }

        List<string> faults = [];
        try
        {
            work();
        }
        catch (InputException fault)
        {
            faults.Add(fault.Message);
        }

        if (CollectionsMarshal.AsSpan(peers.Concatenate(faults)) is [string first, ..])
        {
            throw new InputException(first);
        }
    }
}
