using System.Threading.Channels;
using BspGraph.Protocol.V1;

namespace BspGraph.Master.Membership;

/// <summary>
/// One worker's membership, which lasts as long as its call. A worker that restarts or reconnects is a new member, whatever its
/// name, and owns nothing of the old one's.
/// </summary>
internal sealed class WorkerSession(Hello hello, string host, Action disconnect)
{
    private readonly Channel<MasterMessage> _outbox = System.Threading.Channels.Channel.CreateUnbounded<MasterMessage>();

    public Hello Hello => hello;

    public string Name => hello.Name;

    /// <summary>The address that its call came from.</summary>
    public string Host => host;

    public long JoinedAt { get; } = Environment.TickCount64;

    /// <summary>The attempt that occupies it, until it says that it has stopped.</summary>
    public AttemptRef? Attempt { get; set; }

    public bool Draining { get; set; }

    public long ResidentBytes { get; set; }

    /// <summary>Counted in the master's own ticks, so that a master which was paused blames no worker for it.</summary>
    public TimeSpan Silence { get; set; }

    public ChannelReader<MasterMessage> Outbox => _outbox.Reader;

    public void Send(MasterMessage message) => _outbox.Writer.TryWrite(message);

    public void Disconnect()
    {
        if (_outbox.Writer.TryComplete())
        {
            disconnect();
        }
    }

    public WorkerStatus Status() => new()
    {
        Name = Name,
        Address = hello.Address,
        Domain = hello.Domain,
        Threads = hello.Threads,
        MemoryBytes = hello.MemoryBytes,
        ResidentBytes = ResidentBytes,
        Draining = Draining,
        Job = Attempt?.Job ?? "",
    };
}
