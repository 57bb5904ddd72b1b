using System.Security.Cryptography;

namespace BspGraph.Benchmarks;

/// <summary>Runs commands that must all write the same result file.</summary>
internal sealed class ResultCheck(WorkFolder folder)
{
    private (string Command, byte[] Hash)? _first;

    /// <summary>Runs the command with <c>-o</c>, and throws if its bytes are not those of the first.</summary>
    public Summary Run(Product product, params string[] arguments)
    {
        string path = folder.PathOf("result.tsv");
        File.Delete(path);
        Summary summary = product.Run([.. arguments, "-o", path]);
        using FileStream result = File.OpenRead(path);
        (string command, byte[] hash) = ($"{product.Path} {string.Join(' ', arguments)}", SHA256.HashData(result));
        _first ??= (command, hash);
        return hash.SequenceEqual(_first.Value.Hash)
            ? summary
            : throw new InvalidOperationException($"These gave different results:\n{_first.Value.Command}\n{command}");
    }
}
