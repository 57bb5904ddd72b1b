using System.Numerics;

namespace BspGraph;

/// <summary>
/// Joins all of a superstep's messages to one vertex into one, beginning at the sender. It must be exactly associative and
/// commutative, or the result depends on threads and workers.
/// </summary>
public abstract class Combiner<T>
    where T : unmanaged
{
    /// <summary>Whether the result is always one of the messages, and equal messages are the same.</summary>
    internal virtual bool Picks => false;

    /// <summary>Joins two messages.</summary>
    public abstract T Combine(T left, T right);

    /// <summary>Joins one or more messages. The built-in combiners do so without a call for each.</summary>
    internal virtual T Fold(ReadOnlySpan<T> messages)
    {
        T result = messages[0];
        foreach (T message in messages[1..])
        {
            result = Combine(result, message);
        }

        return result;
    }
}

/// <summary>The usual combiners.</summary>
public static class Combiners
{
    /// <summary>Keeps the least message.</summary>
    public static Combiner<T> Min<T>()
        where T : unmanaged, INumber<T> => new Least<T>();

    /// <summary>Keeps the greatest message.</summary>
    public static Combiner<T> Max<T>()
        where T : unmanaged, INumber<T> => Of<T>(T.Max);

    /// <summary>Adds whole numbers. Doubles have no such combiner, since their sum depends on its order.</summary>
    public static Combiner<T> Sum<T>()
        where T : unmanaged, IBinaryInteger<T> => Of<T>((left, right) => left + right);

    /// <summary>Combines with your own function.</summary>
    public static Combiner<T> Of<T>(Func<T, T, T> combine)
        where T : unmanaged => new Custom<T>(combine);

    private sealed class Least<T> : Combiner<T>
        where T : unmanaged, INumber<T>
    {
        // Not for doubles, where 0 equals −0.
        internal override bool Picks => typeof(T) == typeof(long) || typeof(T) == typeof(int);

        public override T Combine(T left, T right) => T.Min(left, right);

        internal override T Fold(ReadOnlySpan<T> messages)
        {
            T least = messages[0];
            foreach (T message in messages)
            {
                least = T.Min(least, message);
            }

            return least;
        }
    }

    private sealed class Custom<T>(Func<T, T, T> combine) : Combiner<T>
        where T : unmanaged
    {
        public override T Combine(T left, T right) => combine(left, right);
    }
}
