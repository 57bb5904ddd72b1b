namespace BspGraph.Partitioning.Bisecting;

/// <summary>
/// A heap of vertices by falling gain. Unlike the library's queue, it can move a vertex whose gain has changed.
/// </summary>
internal sealed class GainQueue(long[] gains)
{
    // The heap starts at place 1, so place 0 stands for a vertex that is not in it.
    private readonly int[] _heap = new int[gains.Length + 1];
    private readonly int[] _placeOf = new int[gains.Length];
    private int _count;

    /// <summary>−1 if the queue is empty.</summary>
    public int Best => _count == 0 ? -1 : _heap[1];

    public void Clear()
    {
        Array.Clear(_placeOf);
        _count = 0;
    }

    public void Add(int vertex) => Sift(vertex, ++_count);

    public void RemoveBest()
    {
        int best = _heap[1];
        Sift(_heap[_count--], 1);
        _placeOf[best] = 0;
    }

    /// <summary>Does nothing for a vertex that is not in the queue.</summary>
    public void Update(int vertex)
    {
        if (_placeOf[vertex] > 0)
        {
            Sift(vertex, _placeOf[vertex]);
        }
    }

    private void Sift(int vertex, int place)
    {
        long gain = gains[vertex];
        for (; place > 1 && gains[_heap[place / 2]] < gain; place /= 2)
        {
            Put(_heap[place / 2], place);
        }

        for (int child; (child = 2 * place) <= _count; place = child)
        {
            child += child < _count && gains[_heap[child + 1]] > gains[_heap[child]] ? 1 : 0;
            if (gains[_heap[child]] <= gain)
            {
                break;
            }

            Put(_heap[child], place);
        }

        Put(vertex, place);
    }

    private void Put(int vertex, int place) => (_heap[place], _placeOf[vertex]) = (vertex, place);
}
