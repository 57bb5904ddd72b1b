using System.Diagnostics;

namespace BspGraph.Exchange;

/// <summary>
/// All ranks of a job, seen from one. Write to <see cref="Out"/>, call <see cref="Exchange"/>, read <see cref="In"/>; the batch
/// to this rank itself just changes sides. Every rank must make the same calls in the same order.
/// </summary>
/// <remarks>
/// Not disposable on purpose: after a failure the transport may still hold a batch, so only the finalizer may free it.
/// </remarks>
internal sealed class Peers
{
    private readonly CancellationToken _cancellation;
    private readonly Batch[] _batches;
    private Batch[] _arriving;
    private long _waitTicks;

    public Peers(ITransport? transport, string scheme, CancellationToken cancellation)
    {
        (Rank, Size, _cancellation) = (transport?.Rank ?? 0, transport?.Size ?? 1, cancellation);
        if (Size > 1)
        {
            Meter = new MeteredTransport(transport!);
            Scheme = Schemes.Create(scheme, Meter);
        }

        (Out, In, _arriving, _batches) = (NewBatches(Size), NewBatches(Size), NewBatches(Size), NewBatches(1));
    }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>Null when this is the only rank, as is <see cref="Meter"/>.</summary>
    public ExchangeScheme? Scheme { get; }

    public MeteredTransport? Meter { get; }

    public Batch[] Out { get; }

    /// <summary>For all other ranks, under a scheme that shares all published values.</summary>
    public Batch Shared => _batches[0];

    /// <summary>By sender. It lasts until the next exchange.</summary>
    public Batch[] In { get; private set; }

    /// <summary>Whether the transport has thrown, so that the exception on its way up is not the program's.</summary>
    public bool IsBroken { get; private set; }

    public double WaitSeconds => (double)_waitTicks / Stopwatch.Frequency;

    public static Peers Alone(CancellationToken cancellation = default) => new(null, "direct", cancellation);

    public void SendEarly()
    {
        IsBroken = true;
        Scheme!.SendEarly(Out, _arriving);
        IsBroken = false;
    }

    public void Exchange()
    {
        _cancellation.ThrowIfCancellationRequested();
        long start = Stopwatch.GetTimestamp();
        IsBroken = true;
        Scheme?.Exchange(Out, Shared, _arriving);
        IsBroken = false;
        _waitTicks += Stopwatch.GetTimestamp() - start;

        (_arriving[Rank], Out[Rank]) = (Out[Rank], _arriving[Rank]);
        (In, _arriving) = (_arriving, In);
        Shared.Clear();
        for (int rank = 0; rank < Size; rank++)
        {
            In[rank].Position = 0;
            Out[rank].Clear();
            _arriving[rank].Clear();
        }
    }

    /// <summary>Returns the memory of a large exchange.</summary>
    public void ReleaseBatches()
    {
        for (int rank = 0; rank < Size; rank++)
        {
            Out[rank].Release();
            In[rank].Release();
            _arriving[rank].Release();
        }
    }

    private static Batch[] NewBatches(int count)
    {
        var batches = new Batch[count];
        for (int index = 0; index < count; index++)
        {
            batches[index] = new Batch();
        }

        return batches;
    }
}
