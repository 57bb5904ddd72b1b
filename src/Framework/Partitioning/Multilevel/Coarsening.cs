using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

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
        crew.Peers.Exchange();
        using var pieces = new NativeList<Piece>();
        IdSet known = ReadPieces(crew.Peers, pieces);

        // Locating by a formula needs no exchange, so the pieces are still in their batches afterwards.
        var slots = new Slots(known, placement, crew.Peers);
        var loads = new NativeArray<long>(slots.OwnCount);
        (Rows rows, NativeArray<int> weights) = JoinPieces(pieces, slots, loads, crew);
        crew.Peers.ReleaseBatches();
        return new Level(
            new Partition(slots, rows, null, placement, crew.Peers, crew.Team), rows, weights, loads, ownsGraph: true);
    }

    /// <summary>Gives each vertex and mirror the part of its cluster.</summary>
    public static NativeArray<int> Project(
        Level level, Clusters clusters, Level coarse, NativeArray<int> coarseParts, Peers peers)
    {
        using var ids = new NativeArray<long>(level.Slots.Count);
        for (int slot = 0; slot < ids.Length; slot++)
        {
            ids[slot] = clusters.IdOf(clusters.Labels[slot]);
        }

        using NativeArray<int> owners = coarse.Placement.Locate(ids.Span, peers);
        return peers.Ask<long, int>(ids.Span, owners.Span, id => coarseParts[coarse.Slots.SlotOf(id)]);
    }

    private static void SendPieces(Level level, Clusters clusters, FormulaPlacement placement, Crew crew)
    {
        using Rows members = Group(level.Count, clusters.LabelCount, vertex => clusters.Labels[vertex]);
        crew.Team.ForRanges(members.Count, (thread, start, end) =>
        {
            ArcTally tally = crew.TallyOf(thread);
            using var piece = new Batch();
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

                WritePiece(piece, clusters, label, load, tally);
                Batch batch = crew.Peers.Out[placement.OwnerOf(clusters.IdOf(label))];
                lock (batch)
                {
                    batch.Append(piece, 0, piece.Length);
                }
            }
        });
    }

    /// <summary>The cluster's id and load, then each arc's weight and target, then a 0.</summary>
    private static void WritePiece(Batch piece, Clusters clusters, int label, long load, ArcTally tally)
    {
        piece.Clear();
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

    /// <summary>Lists the pieces that arrived, and returns every id that they mention.</summary>
    private static IdSet ReadPieces(Peers peers, NativeList<Piece> pieces)
    {
        using var seen = new IdMap();
        for (int rank = 0; rank < peers.Size; rank++)
        {
            Batch batch = peers.In[rank];
            while (batch.HasMore)
            {
                var piece = new Piece(batch.ReadPacked(), batch.ReadPacked(), batch.Position, rank);
                seen.Set(piece.Id, 0);
                for (; batch.ReadPacked() != 0; piece.Arcs++)
                {
                    seen.Set(batch.ReadPacked(), 0);
                }

                pieces.Add(piece);
            }
        }

        using var ids = new NativeArray<long>(seen.Count);
        seen.CopyIds(ids.Span);
        return IdSet.Of(ids.Span);
    }

    /// <summary>The rows' targets are positions, as a new <see cref="Partition"/> expects.</summary>
    private static (Rows Rows, NativeArray<int> Weights) JoinPieces(
        NativeList<Piece> pieces, Slots slots, NativeArray<long> loads, Crew crew)
    {
        using Rows piecesOf = Group((int)pieces.Count, slots.OwnCount, piece => slots.SlotOf(pieces[piece].Id));
        var offsets = new NativeArray<long>(slots.OwnCount + 1L);
        long mostArcs = 0;
        foreach (Piece piece in pieces.Span)
        {
            mostArcs += piece.Arcs;
        }

        // Pages that are never written take no memory.
        (var targets, var weights) = (new NativeArray<int>(mostArcs), new NativeArray<int>(mostArcs));
        ArcTally tally = crew.TallyOf(0);
        for (int vertex = 0; vertex < slots.OwnCount; vertex++)
        {
            long arcs = 0;
            foreach (int piece in piecesOf.TargetsOf(vertex))
            {
                (loads[vertex], arcs) = (loads[vertex] + pieces[piece].Load, arcs + pieces[piece].Arcs);
            }

            tally.Reset((int)Math.Min(arcs, slots.Count));
            foreach (int piece in piecesOf.TargetsOf(vertex))
            {
                Batch batch = crew.Peers.In[pieces[piece].Sender];
                batch.Position = pieces[piece].Start;
                for (long weight; (weight = batch.ReadPacked()) != 0;)
                {
                    tally.Add(slots.PositionOf(batch.ReadPacked()), weight);
                }
            }

            long arc = offsets[vertex];
            foreach (ArcTally.Entry entry in tally.Entries)
            {
                (targets[arc], weights[arc++]) = (entry.Key, (int)Math.Min(entry.Weight, int.MaxValue));
            }

            offsets[vertex + 1] = arc;
        }

        return (new Rows(offsets, targets, null), weights);
    }

    /// <summary>A row for each group, which lists its items.</summary>
    private static Rows Group(int items, int groups, Func<int, int> groupOf)
    {
        var offsets = new NativeArray<long>(groups + 1L);
        for (int item = 0; item < items; item++)
        {
            offsets[groupOf(item)]++;
        }

        var members = new NativeArray<int>(Rows.Accumulate(offsets));
        for (int item = items - 1; item >= 0; item--)
        {
            members[--offsets[groupOf(item)]] = item;
        }

        return new Rows(offsets, members, null);
    }

    /// <summary>One rank's share of a cluster, whose arcs lie in that rank's batch from <paramref name="Start"/> on.</summary>
    private record struct Piece(long Id, long Load, long Start, int Sender)
    {
        public int Arcs { get; set; }
    }
}
