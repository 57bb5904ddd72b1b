using System.IO.Hashing;
using System.Text;

namespace BspGraph.Checkpoints;

/// <summary>Which code a program is. Saved work is of use only to the code that saved it.</summary>
/// <param name="Fingerprint">What a checkpoint or a finished task records.</param>
/// <param name="WroteUnrecorded">Whether work that release 0.1.0 saved for this task is known to be this code's.</param>
internal readonly record struct ProgramCode(ulong Fingerprint, bool WroteUnrecorded)
{
    /// <summary>Stands for the fingerprint in what release 0.1.0 saved, which has none.</summary>
    public const ulong Unrecorded = 0;

    /// <summary>Release 0.1.0 has the first revision of each built-in program.</summary>
    public static ProgramCode OfRevision(int revision) => new(FingerprintOf($"revision {revision}"), revision == 1);

    /// <summary>A job names its plug-ins by hash and runs with no others, so whatever it saved is theirs.</summary>
    public static ProgramCode OfPlugin(string hash) => new(FingerprintOf($"plug-in {hash}"), WroteUnrecorded: true);

    /// <summary>A plug-in that runs code of the host's which its hash does not cover, and which any release may change.</summary>
    public static ProgramCode OfPlugin(string hash, string hostRelease) =>
        new(FingerprintOf($"plug-in {hash} on {hostRelease}"), WroteUnrecorded: false);

    public bool Wrote(ulong recorded) => recorded == Unrecorded ? WroteUnrecorded : recorded == Fingerprint;

    private static ulong FingerprintOf(string code) =>
        Math.Max(Unrecorded + 1, XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(code)));
}
