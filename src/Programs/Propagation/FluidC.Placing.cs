using BspGraph.Programs.Generators;

namespace BspGraph.Programs;

// Shares the fluids out over the components, and draws their first vertices. No worker ever lists those vertices.
public sealed partial class FluidC
{
    private readonly Labels _component = new();
    private readonly KeyedSum _componentSize = new();
    private readonly KeyedSum _heads = new();
    private readonly KeyedSum _placed = new();
    private readonly Counter _components = new();
    private readonly Collector<(long MinusSize, long Id)> _largest = new() { Limit = options.K };
    private Dictionary<long, long> _quotas = [];

    /// <summary>
    /// Hamilton's method: each component gets its share of the fluids rounded down, and the largest remainders get the rest.
    /// </summary>
    private static Dictionary<long, long> ShareOut(int fluids, long vertices, ReadOnlySpan<(long MinusSize, long Id)> largest)
    {
        Dictionary<long, long> quotas = [];
        List<(long MinusRemainder, long MinusSize, long Id)> claims = [];
        long left = vertices == 0 ? 0 : fluids;
        foreach ((long minusSize, long id) in largest)
        {
            (Int128 quota, Int128 remainder) = Int128.DivRem((Int128)fluids * -minusSize, vertices);
            left -= quotas[id] = (long)quota;
            claims.Add((-(long)remainder, minusSize, id));
        }

        claims.Sort();
        claims[..(int)left].ForEach(claim => quotas[claim.Id]++);
        return quotas;
    }

    private void PlaceFluids(Master master)
    {
        master.Phase = "finding components";
        master.RunUntilHalted(JoinComponent);
        master.RunOnAll(vertex => _componentSize.Add(vertex, _component.Of(vertex), 1));
        master.RunOnAll(vertex =>
        {
            if (_component.Of(vertex) == _component.NamedAfter(vertex))
            {
                _components.Add(vertex);
                _largest.Add(vertex, (-_componentSize[_component.Of(vertex)], vertex.Id));
            }
        });

        _quotas = ShareOut(options.K, master.VertexCount, _largest.Value);
        if (_components.Value > 1)
        {
            long dry = _components.Value - _quotas.Values.Count(quota => quota > 0);
            master.Note($"The graph has {_components.Value} components, and the fluids were shared out over them by size."
                + (dry == 0 ? "" : $" Each of the {dry} that got none is a community of its own."));
        }

        master.Phase = "placing fluids";
        while (!master.Halted)
        {
            master.RunSuperstep(TossCoin);
            master.RunSuperstep(KeepHalf);
        }
    }

    // The least hash wins, not the least id: where ids follow the geometry, a vertex would change its label at every step.
    private void JoinComponent(Vertex vertex)
    {
        Label least = _component.Of(vertex);
        ulong leastHash = SplitMix.Mix((ulong)least.Id);
        foreach (Edge edge in vertex.Edges)
        {
            if (_component[edge] != least && SplitMix.Mix((ulong)_component[edge].Id) is var hash && hash < leastHash)
            {
                least = _component[edge];
                leastHash = hash;
            }
        }

        _component.Publish(vertex, least);
        vertex.VoteToHalt();
    }

    private void TossCoin(Vertex vertex)
    {
        vertex.Value = (long)(vertex.Random() >> 63);
        if (vertex.Value == 1)
        {
            _heads.Add(vertex, _component.Of(vertex), 1);
        }
    }

    /// <summary>
    /// Settles about half of a component's candidates. If there are fluids for all that threw heads, each gets one. If these can
    /// take all fluids, the others drop out. A component without a quota gets one fluid, which fills it.
    /// </summary>
    private void KeepHalf(Vertex vertex)
    {
        Label component = _component.Of(vertex);
        long wanted = Math.Max(1, _quotas.GetValueOrDefault(component.Id)) - _placed[component];
        if (vertex.Value == 1)
        {
            _heads.Add(vertex, component, -1);
            if (_heads[component] <= wanted)
            {
                _placed.Add(vertex, component, 1);
                Join(vertex, Community.NamedAfter(vertex));
                vertex.VoteToHalt();
            }
        }
        else if (_heads[component] >= wanted)
        {
            vertex.Value = vertex.Id;
            vertex.VoteToHalt();
        }
    }
}
