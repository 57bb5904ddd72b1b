using BspGraph.Formats;

namespace BspGraph.Worker.Inputs;

/// <summary>The only folder in which a job may name files.</summary>
internal sealed class DataFolder(string? root, string worker)
{
    // As in Linux.
    private const int MaxLinks = 40;

    /// <summary>The real path of a file or folder, with every link on the way followed and found to end inside.</summary>
    /// <exception cref="InputException">The path leaves the folder, or nothing is there.</exception>
    public string Resolve(string path)
    {
        if (root is null)
        {
            throw new InputException($"{path} is no local file, and worker {worker} has no data folder (--data-dir) to look in.");
        }

        // Checked before existence, so that the answer tells nothing of what lies outside.
        string realRoot = RealPath(Path.GetFullPath(root));
        string real = path.Contains('\0') ? "" : RealPath(Path.Combine(realRoot, path));
        if (!IsInside(realRoot, real))
        {
            throw new InputException(
                $"{path} is no local file, and lies outside the cluster's data folder. Name a file inside it.");
        }

        if (!Path.Exists(real))
        {
            throw new InputException(
                $"{path} is no local file, and is not in the data folder of worker {worker}. Check the name.");
        }

        if (GraphFile.FilesOf(real).FirstOrDefault(file => !IsInside(realRoot, RealPath(file))) is { } escaping)
        {
            string part = Path.Combine(path, Path.GetRelativePath(real, escaping));
            throw new InputException($"{part} is a link that leads outside the cluster's data folder.");
        }

        return real;
    }

    private static bool IsInside(string folder, string path)
    {
        string prefix = Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar;
        return path == folder || path.StartsWith(prefix, StringComparison.Ordinal);
    }

    /// <summary>Walks the path as the system would. Removing ".." from the text first would be wrong after a link.</summary>
    private static string RealPath(string path)
    {
        string real = "";
        var parts = new Stack<string>();
        Enter(path);
        for (int links = 0; parts.TryPop(out string? part);)
        {
            string next = part == ".." ? Path.GetDirectoryName(real) ?? real : Path.Combine(real, part);
            if (part == ".." || new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
            }
            else
            {
                Enter(++links <= MaxLinks
                    ? target
                    : throw new InputException($"The links in {Path.GetFileName(path)} form a loop."));
            }
        }

        return real;

        void Enter(string rest)
        {
            string top = Path.GetPathRoot(rest) ?? "";
            real = top.Length > 0 ? top : real;
            string[] names = rest[top.Length..].Split([Path.DirectorySeparatorChar, '/']);
            foreach (string part in names.Where(part => part is not ("" or ".")).Reverse())
            {
                parts.Push(part);
            }
        }
    }
}
