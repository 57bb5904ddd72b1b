using System.Runtime.InteropServices;

namespace BspGraph.Memory;

/// <summary>A number alone on its cache line, so that the thread that writes it slows no other.</summary>
[StructLayout(LayoutKind.Explicit, Size = 128)]
internal struct PaddedCounter
{
    [FieldOffset(64)]
    public long Value;
}
