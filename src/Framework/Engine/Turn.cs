using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Engine;

/// <summary>Which of the awake vertices run in a superstep, and how.</summary>
/// <param name="Draw">Deals the vertices into classes. It differs from sweep to sweep.</param>
/// <param name="Classes">1 if all run at once, and 0 if they run one after another.</param>
/// <param name="Class">The class whose turn it is.</param>
/// <param name="InSweep">Whether the superstep is part of a sweep.</param>
internal readonly record struct Turn(ulong Draw, int Classes, int Class, bool InSweep)
{
    public const int MostClasses = 256;

    public static Turn AllAtOnce => new(1, 1, 0, InSweep: false);

    public bool InOrder => Classes == 0;

    /// <summary>Aggregators are added up only after a round: a single superstep, or a whole sweep.</summary>
    public bool EndsRound => Class >= Classes - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ClassOf(long id) => (int)(((Hashing.Mix(Draw, id) >> 32) * (uint)Classes) >> 32);
}
