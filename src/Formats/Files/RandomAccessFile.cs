namespace BspGraph.Formats.Files;

/// <summary>A binary file that threads read at any offset. A compressed one is first unpacked into a temporary file.</summary>
internal sealed class RandomAccessFile : IDisposable
{
    private readonly FileStream _stream;

    public RandomAccessFile(InputFile input)
    {
        Input = input;
        _stream = input.Compression is null ? input.OpenStored() : Unpack(input);
        Length = _stream.Length;
    }

    public InputFile Input { get; }

    public long Length { get; }

    /// <summary>For a library that seeks by itself. It stays this file's to close.</summary>
    public Stream Stream => _stream;

    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int read = RandomAccess.Read(_stream.SafeFileHandle, bytes, offset);
            bytes = read > 0 ? bytes[read..] : throw Damaged("it ends early");
            offset += read;
        }
    }

    public InputException Damaged(string how) => Input.Error($"it is cut short or damaged: {how}. Fetch or write it again.");

    public void Dispose() => _stream.Dispose();

    private static FileStream Unpack(InputFile input)
    {
        string path = Path.GetTempFileName();
        var copy = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        try
        {
            // The open handle keeps the data, and nothing is left behind however the process ends.
            File.Delete(path);
            using var content = input.Open();
            content.CopyTo(copy);
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }
}
