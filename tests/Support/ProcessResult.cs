using System.Text.Json;
using Xunit;

namespace BspGraph.Tests;

/// <summary>What an ended process left behind.</summary>
public sealed record ProcessResult(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output as JSON, for <c>--summary -</c>.</summary>
    public JsonElement Json => JsonElement.Parse(Output);

    public ProcessResult AssertSuccess() => AssertExit(0);

    /// <summary>Asserts the exit code, that no stack trace was shown, and that standard error holds each fragment.</summary>
    public ProcessResult AssertExit(int exitCode, params string[] fragments)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}.\n{Output}\n{Error}");
        Assert.DoesNotContain("\n   at ", Error, StringComparison.Ordinal);
        foreach (string fragment in fragments)
        {
            Assert.True(Error.Contains(fragment, StringComparison.Ordinal), $"Standard error lacks '{fragment}':\n{Error}");
        }

        return this;
    }
}
