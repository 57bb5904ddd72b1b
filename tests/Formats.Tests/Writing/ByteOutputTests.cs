using System.Globalization;
using System.Text;
using BspGraph.Formats.Writing;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Formats.Tests;

public class ByteOutputTests
{
    [Fact]
    public void EveryGroupOfFourDigits_IsWrittenInBothPlaces() =>
        AssertWritten([.. Enumerable.Range(0, 10_001).SelectMany(group => new[] { group, group * 10_000L, group * 10_001L })]);

    [Fact]
    public void AnyWholeNumber_IsWrittenAsTheLibraryWritesIt() =>
        Gen.Long.Array[100].Check(50, AssertWritten);

    private static void AssertWritten(long[] numbers)
    {
        using var stream = new MemoryStream();
        var output = new ByteOutput(stream);
        foreach (long number in numbers)
        {
            output.Write(number);
            output.Write(' ');
        }

        output.Flush();
        Assert.Equal(
            string.Concat(numbers.Select(number => number.ToString(CultureInfo.InvariantCulture) + " ")),
            Encoding.ASCII.GetString(stream.ToArray()));
    }
}
