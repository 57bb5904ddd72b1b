namespace BspGraph.Memory;

/// <summary>
/// Answers for the native arrays that are made while it is in charge. Work that ends well disposes its own arrays; work that
/// fails halfway leaves some, and disposing the owner frees those. Dispose it once no thread or transport can touch them.
/// </summary>
internal sealed class MemoryOwner : IDisposable
{
    [ThreadStatic]
    private static MemoryOwner? _current;

    private readonly HashSet<IDisposable> _arrays = [];

    /// <summary>The owner of what this thread makes, if there is one.</summary>
    public static MemoryOwner? Current => _current;

    /// <summary>How many arrays disposing had to free.</summary>
    public int Leftovers { get; private set; }

    /// <summary>Puts <paramref name="owner"/> in charge of this thread, until the result is disposed.</summary>
    public static Charge Use(MemoryOwner? owner)
    {
        var charge = new Charge(_current);
        _current = owner;
        return charge;
    }

    /// <summary>Makes an object that owns native arrays from then on, and leaves none behind if that fails.</summary>
    public static T Build<T>(Func<T> build)
    {
        using var owner = new MemoryOwner();
        using Charge charge = Use(owner);
        T built = build();
        owner.HandOver();
        return built;
    }

    public void Add(IDisposable array)
    {
        lock (_arrays)
        {
            _arrays.Add(array);
        }
    }

    public void Remove(IDisposable array)
    {
        lock (_arrays)
        {
            _arrays.Remove(array);
        }
    }

    /// <summary>
    /// Stops answering for the present arrays, which now belong to a finished object that may outlive the work.
    /// </summary>
    public void HandOver()
    {
        lock (_arrays)
        {
            _arrays.Clear();
        }
    }

    public void Dispose()
    {
        var left = new IDisposable[Leftovers = _arrays.Count];
        _arrays.CopyTo(left);
        Array.ForEach(left, array => array.Dispose());
    }

    public readonly struct Charge(MemoryOwner? before) : IDisposable
    {
        public void Dispose() => _current = before;
    }
}
