using BspGraph.Formats;

namespace BspGraph.Cli;

/// <summary>Checks where a command will write, before it does the work.</summary>
internal static class OutputPath
{
    private static readonly List<string> _outputs = [];
    private static readonly List<string> _inputs = [];

    /// <summary>Returns the path, once it is clear that no other input or output of this command is there.</summary>
    public static string Claim(string path)
    {
        if (path == "-")
        {
            Terminal.TakeOutput();
            return path;
        }

        string target = path.Length > 0 ? Resolve(path) : throw new InputException("An output's file name is empty.");
        if (_outputs.Contains(target) && target != "/dev/null")
        {
            throw new InputException($"Two outputs would go to {path}. Give each its own file.");
        }

        OutputFile.Check(path);
        _outputs.Add(target);
        return _inputs.Contains(target) ? throw Overwrite(path) : path;
    }

    /// <summary>Keeps the command from writing over a file that it reads.</summary>
    public static void Protect(string input)
    {
        string target = Resolve(input);
        _inputs.Add(target);
        if (_outputs.Contains(target))
        {
            throw Overwrite(input);
        }
    }

    public static void Write(string path, Action<Stream> write) => OutputFile.Write(path, write);

    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private static InputException Overwrite(string path) =>
        new($"{path} is both read and written. Give the output another name.");
}
