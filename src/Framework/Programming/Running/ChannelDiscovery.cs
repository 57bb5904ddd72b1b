using System.Reflection;
using Barrier = BspGraph.Engine.Barrier;

namespace BspGraph.Running;

/// <summary>Finds the channels in a program's fields, in an order that is the same in every process.</summary>
internal static class ChannelDiscovery
{
    public static ProgramChannel[] Find(VertexProgram program, params ProgramChannel[] builtIn)
    {
        List<ProgramChannel> channels = [.. builtIn];
        for (Type? type = program.GetType(); type != null; type = type.BaseType)
        {
            FieldInfo[] fields =
                type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly);
            Array.Sort(fields, (left, right) => string.CompareOrdinal(left.Name, right.Name));
            foreach (FieldInfo field in fields)
            {
                if (field.FieldType.IsAssignableTo(typeof(ProgramChannel)) && field.GetValue(program) is ProgramChannel channel
                    && !channels.Contains(channel))
                {
                    channels.Add(channel);
                }
            }
        }

        // One place is kept for a channel that others may add.
        if (channels.Count >= Barrier.MostChannels)
        {
            throw new ProgramException($"A program may have {Barrier.MostChannels - builtIn.Length - 1} channels at most.");
        }

        for (int index = 0; index < channels.Count; index++)
        {
            channels[index].Index = index;
            channels[index].Join(channels);
        }

        return [.. channels];
    }
}
