using BspGraph.Exchange;

namespace BspGraph.Engine;

// Each request is journalled with what the master step saw afterwards. A resumed run restores the vertices from a checkpoint and
// replays the journal, which brings the master step's own state back too.
internal sealed partial class ProgramRun<TValue, TMessage>
{
    private bool TryReplay(out long result)
    {
        result = 0;
        if (_journal.IsReplaying)
        {
            int level = Facts.Level;
            (Facts, result) = _journal.Replay();
            _orderDraw = Facts.Level == level ? _orderDraw : null;
            return true;
        }

        return false;
    }

    private void Perform(Action request) => Perform(() =>
    {
        request();
        return 0;
    });

    private long Perform(Func<long> request)
    {
        if (!TryReplay(out long result))
        {
            result = request();
            _journal.Record(Facts, result);
        }

        return result;
    }

    private void Save(Batch state)
    {
        _journal.Save(state);
        Levels.Save(state);
        Rows.Save(state);
        Stage.Save(state);
    }

    private void Restore(Batch state)
    {
        _journal.Restore(state);
        Levels.Restore(state);
        Rows.Restore(state);
        Stage.Restore(state, Levels.Partition.Slots.OwnSlotOf);
    }
}
