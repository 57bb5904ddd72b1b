using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>Makes each cluster one vertex of a coarser level, and carries its part back. All ranks call these together.</summary>
internal static class Coarsening
{
    /// <summary>
    /// Each rank sums its members' arcs by cluster, and the cluster's owner under the placement sums those pieces.
    /// </summary>
    public static Level Contract(Level level, Clusters clusters, FormulaPlacement placement, Crew crew)
    {
        SendPieces(level, clusters, placement, crew);
        (Slots slots, NativeArray<long> loads, Rows rows, NativeArray<int> weights) = Receive(level, placement, crew);
        crew.Peers.ReleaseBatches();
        return new Level(new Partition(slots, rows, null, placement, crew.Peers), rows, weights, loads, ownsGraph: true);
    }

    /// <summary>Gives each vertex and mirror the part of its cluster.</summary>
    public static NativeArray<int> Project(
        Level level, Clusters clusters, Level coarse, NativeArray<int> coarseParts, Peers peers)
    {
        using NativeArray<long> ids = peers.Team.Fill(level.Slots.Count, slot => clusters.IdOf(clusters.Labels[slot]));
        return coarse.Placement.AskOwners(ids, id => coarseParts[coarse.Slots.SlotOf(id)], peers);
    }

    private static void SendPieces(Level level, Clusters clusters, FormulaPlacement placement, Crew crew)
    {
        using Rows members = Groups.Of(clusters.Labels, level.Count, clusters.LabelCount, crew.Team);
        crew.Team.ForRows(members.Offsets, (thread, start, end) =>
        {
            ArcTally tally = crew.TallyOf(thread);
            for (int label = start; label < end; label++)
            {
                if (members.DegreeOf(label) == 0)
                {
                    continue;
                }

                (long load, long arcs) = (0, 0);
                foreach (int vertex in members.TargetsOf(label))
                {
                    (load, arcs) = (load + level.Loads[vertex], arcs + level.TargetsOf(vertex).Length);
                }

                tally.Reset((int)Math.Min(arcs, clusters.LabelCount));
                foreach (int vertex in members.TargetsOf(label))
                {
                    level.AddArcs(vertex, clusters.Labels, tally);
                }

                WritePiece(crew.Peers.OutboxOf(thread).To(placement.OwnerOf(clusters.IdOf(label))), clusters, label, load, tally);
            }
        });
    }

    /// <summary>The cluster's id and load, then each arc's weight and target, then a 0.</summary>
    private static void WritePiece(Batch piece, Clusters clusters, int label, long load, ArcTally tally)
    {
        piece.WritePacked(clusters.IdOf(label));
        piece.WritePacked(load);
        foreach (ArcTally.Entry entry in tally.Entries)
        {
            if (entry.Key != label)
            {
                piece.WritePacked(entry.Weight);
                piece.WritePacked(clusters.IdOf(entry.Key));
            }
        }

        piece.WritePacked(0);
    }

    /// <summary>The rows' targets are positions, as a new <see cref="Partition"/> expects.</summary>
    private static (Slots Slots, NativeArray<long> Loads, Rows Rows, NativeArray<int> Weights) Receive(
        Level level, FormulaPlacement placement, Crew crew)
    {
        using Delivery delivery = crew.Peers.Exchange("pieces of clusters");
        long least = crew.Peers.Min(level.Count == 0 ? long.MaxValue : level.Slots.IdOf(0));
        long most = crew.Peers.Max(level.Count == 0 ? long.MinValue : level.Slots.IdOf(level.Count - 1));
        var known = new IdSet(least, most, delivery.Length / 2, crew.Team);
        using NativeArray<Piece> pieces = ListPieces(delivery, known, crew.Team);
        var slots = new Slots(known, placement, crew.Peers);
        using Rows piecesOf = Groups.Of(pieces.Length, piece => slots.SlotOf(pieces[piece].Id), slots.OwnCount, crew.Team);

        (var loads, var offsets) = (new NativeArray<long>(slots.OwnCount), new NativeArray<long>(slots.OwnCount + 1L));
        using var joined = new ListTable<ArcTally.Entry>(slots.OwnCount, crew.Team.Size);
        crew.Team.ForRows(piecesOf.Offsets, (thread, start, end) =>
        {
            (ArcTally tally, var reader) = (crew.TallyOf(thread), new BatchReader());
            for (int vertex = start; vertex < end; vertex++)
            {
                loads[vertex] = Join(piecesOf.TargetsOf(vertex), pieces, slots, tally, reader);
                joined.Set(thread, vertex, tally.Entries);
                offsets[vertex + 1] = tally.Entries.Length;
            }
        });
        long arcs = crew.Team.Accumulate(offsets);
        (var targets, var weights) = (new NativeArray<int>(arcs), new NativeArray<int>(arcs));
        crew.Team.ForRows(offsets, (_, start, end) =>
        {
            for ((int vertex, long arc) = (start, offsets[start]); vertex < end; vertex++)
            {
                foreach (ArcTally.Entry entry in joined[vertex])
                {
                    (targets[arc], weights[arc++]) = (entry.Key, (int)Math.Min(entry.Weight, int.MaxValue));
                }
            }
        });
        return (slots, loads, new Rows(offsets, targets, null), weights);
    }

    /// <summary>Also seals every id that the pieces mention into <paramref name="known"/>.</summary>
    private static NativeArray<Piece> ListPieces(Delivery delivery, IdSet known, ThreadTeam team)
    {
        using var pieces = new LaneLists<Piece>(team.Size);
        delivery.Unpack((thread, chunk) =>
        {
            for (IdSet.Adder adder = known.For(thread); chunk.HasMore;)
            {
                var piece = new Piece(chunk.ReadPacked(), chunk.ReadPacked(), chunk.Rest);
                for (adder.Add(piece.Id); chunk.ReadPacked() != 0; piece.Count++)
                {
                    adder.Add(chunk.ReadPacked());
                }

                pieces[thread].Add(piece);
            }
        });
        known.Seal();
        return team.Join(pieces);
    }

    /// <summary>Leaves a cluster's arcs in the tally, and returns its load.</summary>
    private static long Join(
        ReadOnlySpan<int> ofCluster, NativeArray<Piece> pieces, Slots slots, ArcTally tally, BatchReader reader)
    {
        (long load, long arcs) = (0, 0);
        foreach (int piece in ofCluster)
        {
            (load, arcs) = (load + pieces[piece].Load, arcs + pieces[piece].Count);
        }

        tally.Reset((int)Math.Min(arcs, slots.Count));
        foreach (int piece in ofCluster)
        {
            reader.Open(pieces[piece].Arcs);
            for (long weight; (weight = reader.ReadPacked()) != 0;)
            {
                tally.Add(slots.PositionOf(reader.ReadPacked()), weight);
            }
        }

        return load;
    }

    /// <summary>One rank's share of a cluster, whose arcs lie where they arrived.</summary>
    private record struct Piece(long Id, long Load, Bytes Arcs)
    {
        public int Count { get; set; }
    }
}
