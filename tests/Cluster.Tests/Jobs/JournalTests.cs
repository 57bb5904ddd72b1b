using BspGraph.Master.Jobs;
using BspGraph.Protocol.V1;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests.Jobs;

public sealed class JournalTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void LastRecordTornAtAnyByte_IsReplacedByTheNext()
    {
        string path = _folder.PathOf("journal");
        var journal = new Journal(path);
        journal.Append(new JobEvent { Trace = "kept" }, flush: false);
        int whole = File.ReadAllBytes(path).Length;
        journal.Append(new JobEvent { Trace = "a long line that the crash tears" }, flush: false);
        long seenByClient = journal.Read(0)[^1].Number;
        byte[] bytes = File.ReadAllBytes(path);

        for (int length = whole; length < bytes.Length; length++)
        {
            File.WriteAllBytes(path, bytes[..length]);
            Journal.Open(path).Append(new JobEvent { Trace = "next" }, flush: false);

            Assert.Equal(["kept", "next"], Journal.Open(path).Read(0).Select(next => next.Trace));
            Assert.Equal("next", Assert.Single(Journal.Open(path).Read(seenByClient)).Trace);
        }
    }

    [Fact]
    public void EventThatTheDiskRefused_IsServedAndWrittenLater()
    {
        string path = _folder.PathOf("missing/journal");
        var journal = new Journal(path);

        Assert.ThrowsAny<IOException>(() => journal.Append(new JobEvent { Trace = "first" }, flush: false));
        journal.Close();
        Assert.Single(journal.Read(0));
        Directory.CreateDirectory(_folder.PathOf("missing"));
        journal.Append(new JobEvent { Trace = "second" }, flush: false);

        Assert.Equal(["first", "second"], Journal.Open(path).Read(0).Select(next => next.Trace));
    }

    [Fact]
    public void JournalOfALaterVersion_IsRefused() =>
        Assert.Throws<InvalidDataException>(() => Journal.Open(_folder.Write("journal", "BSPREC2\n")));
}
