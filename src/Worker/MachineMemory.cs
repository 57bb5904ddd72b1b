using System.Globalization;

namespace BspGraph.Worker;

/// <summary>The memory that this process may use.</summary>
internal static class MachineMemory
{
    /// <summary>
    /// The container's limit, or else the machine's memory. In a container the runtime reports only its heap's 75% of the limit,
    /// and a graph lies outside that heap.
    /// </summary>
    public static long Limit()
    {
        long forHeap = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        foreach (string path in (string[])["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"])
        {
            // "No limit" is a word in one version of cgroups and a huge number in the other.
            if (File.Exists(path) && long.TryParse(File.ReadAllText(path), CultureInfo.InvariantCulture, out long limit)
                && limit / 2 < forHeap)
            {
                return limit;
            }
        }

        return forHeap;
    }
}
