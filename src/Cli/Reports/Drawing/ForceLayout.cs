using System.Numerics;

namespace BspGraph.Cli.Reports;

/// <summary>
/// Places the nodes of a small graph between −1 and 1 on both axes, after Fruchterman and Reingold (1991): all nodes repel each
/// other, links pull, and the steps shrink. It starts from a spiral, so a graph always gets the same drawing.
/// </summary>
internal static class ForceLayout
{
    private const int Rounds = 200;
    private const int PackingRounds = 80;
    private const float GoldenAngle = 2.3999632f;

    public static Vector2[] Place(int nodes, IReadOnlyList<Link> links)
    {
        var places = new Vector2[nodes];
        for (int node = 0; node < nodes; node++)
        {
            places[node] = MathF.Sqrt(node) * new Vector2(MathF.Cos(node * GoldenAngle), MathF.Sin(node * GoldenAngle));
        }

        for (int round = 0; round < Rounds; round++)
        {
            Vector2[] forces = Forces(places, links);
            float step = MathF.Sqrt(nodes) * 0.3f * MathF.Pow(0.01f, (float)round / Rounds);
            for (int node = 0; node < nodes; node++)
            {
                places[node] += forces[node] * (step / Math.Max(step, forces[node].Length()));
            }
        }

        Fit(places, new float[nodes]);
        return places;
    }

    /// <summary>Draws circles together until they nearly touch, then scales them and their places to the same square.</summary>
    public static void Pack(Vector2[] places, float[] radii, float gap)
    {
        for (int round = 0; round < PackingRounds; round++)
        {
            float pull = round < PackingRounds * 3 / 4 ? 0.985f : 1;
            for (int one = 0; one < places.Length; one++)
            {
                places[one] *= pull;
                for (int other = 0; other < one; other++)
                {
                    Vector2 apart = places[one] - places[other];
                    float overlap = radii[one] + radii[other] + gap - apart.Length();
                    if (overlap > 0)
                    {
                        // The smaller circle gives way.
                        Vector2 push = apart == Vector2.Zero ? new Vector2(overlap, 0) : Vector2.Normalize(apart) * overlap;
                        float yielding = radii[other] / (radii[one] + radii[other]);
                        places[one] += push * yielding;
                        places[other] -= push * (1 - yielding);
                    }
                }
            }
        }

        Fit(places, radii);
    }

    private static Vector2[] Forces(Vector2[] places, IReadOnlyList<Link> links)
    {
        var forces = new Vector2[places.Length];
        for (int one = 0; one < places.Length; one++)
        {
            // Gravity keeps parts without links in sight.
            Vector2 force = -0.6f * places[one];
            for (int other = 0; other < one; other++)
            {
                Vector2 apart = places[one] - places[other];
                Vector2 push = apart / (apart.LengthSquared() + 0.01f);
                force += push;
                forces[other] -= push;
            }

            forces[one] += force;
        }

        foreach (Link link in links)
        {
            Vector2 apart = places[link.One] - places[link.Other];
            Vector2 pull = apart * (apart.Length() * link.Strength);
            forces[link.One] -= pull;
            forces[link.Other] += pull;
        }

        return forces;
    }

    private static void Fit(Vector2[] places, float[] radii)
    {
        if (places.Length == 0)
        {
            return;
        }

        Vector2 low = places.Select((place, node) => place - new Vector2(radii[node])).Aggregate(Vector2.Min);
        Vector2 high = places.Select((place, node) => place + new Vector2(radii[node])).Aggregate(Vector2.Max);
        float reach = Math.Max(1e-6f, Math.Max(high.X - low.X, high.Y - low.Y) / 2);
        for (int node = 0; node < places.Length; node++)
        {
            places[node] = (places[node] - (low + high) / 2) / reach;
            radii[node] /= reach;
        }
    }
}

internal readonly record struct Link(int One, int Other, float Strength);
