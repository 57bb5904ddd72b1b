using System.Globalization;
using System.Text.Json;
using BspGraph.Tests;
using Microsoft.Playwright;

namespace BspGraph.Cli.Tests.Reports;

public sealed class ReportTests(TestBrowser browser) : IClassFixture<TestBrowser>, IDisposable
{
    private const int Wide = 1280;
    private const int Narrow = 360;

    private readonly TempFolder _folder = new();
    private readonly List<string> _trouble = [];

    private string Report => _folder.PathOf("report.html");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task LargeComparison_ShowsEveryPartWithTheSummarysFigures()
    {
        JsonElement summary = Run("compare", "planted:n=3000,mixing=0.4", "--runs", "2");
        JsonElement[] programs = [.. summary.GetProperty("programs").EnumerateArray()];

        IPage page = await OpenAsync();

        Assert.Equal(
            ["Measure", "louvain", "leiden", "lpa", "fluidc", "demon"],
            await page.Locator("#table thead th").AllInnerTextsAsync());
        IReadOnlyList<string> shown = await page.Locator("#table tr:has(th:text-matches('^F1')) td").AllTextContentsAsync();
        Assert.Equal(
            programs.Select(program => program.GetProperty("spread").GetProperty("f1").GetProperty("median").GetDouble()),
            shown.Select(text => double.Parse(text.Split('±', '≤')[0], CultureInfo.InvariantCulture)),
            (exact, rounded) => Math.Abs(exact - rounded) <= 0.00051);
        Assert.Equal(
            ["Time against F1", "Ranked precision", "Ranked recall", "Time against modularity", "Community sizes", "Agreement"],
            await page.Locator("#quality h3").AllInnerTextsAsync());
        Assert.Equal(5, await page.Locator("#quality figure:has-text('Ranked recall') polyline").CountAsync());
        Assert.Equal(5, await page.Locator("#convergence .area").CountAsync());
        Assert.Equal(
            programs[0].GetProperty("result").GetProperty("communities").GetInt32(),
            await page.Locator("#drawings figure:has(h3:has-text('louvain')) circle").CountAsync());
        await AssertReadableAsync(page);
    }

    [Fact]
    public async Task HostileNames_StayTextAndTheCommandRepeatsTheRun()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The file name and the shell are POSIX's.");
        const string Vertex = "</title></svg><script>alert(1)</script>&amp;";
        string graph = _folder.Write(
            "<img src=x onerror=alert(1)> it's $HOME.tsv", $"a\tb\nb\t{Vertex}\n{Vertex}\ta\nc\td\nd\te\ne\tc\na\tc\n");
        string[] arguments = ["compare", graph, "--programs", "louvain,lpa", "--runs", "1"];
        Run(arguments);

        IPage page = await OpenAsync();

        Assert.Equal(Path.GetFileName(graph), await page.Locator("h1").InnerTextAsync());
        Assert.Equal(0, await page.Locator("script, img").CountAsync());
        Assert.Equal(
            [Vertex, "a", "b", "c", "d", "e"],
            await page.Locator("#drawings figure").First.Locator("circle").AllTextContentsAsync());
        string command = await page.Locator("main > :last-child code").InnerTextAsync();
        using var shell = new TestProcess("/bin/sh", ["-c", "bspgraph() { printf '%s\\n' \"$@\"; }; " + command]);
        Assert.Equal([.. arguments, "--report", Report, "--summary", "-", ""], shell.Wait().AssertSuccess().Output.Split('\n'));
        await AssertReadableAsync(page);
    }

    [Fact]
    public async Task RunOnWorkers_ShowsTheSummarysTrafficAndEachWorkersTimes()
    {
        JsonElement summary = Run("run", "louvain", "rgg:n=60000", "--workers", "3", "--partitioner", "hash");

        IPage page = await OpenAsync();

        string[] cells =
            await page.Locator("#traffic td[title]").EvaluateAllAsync<string[]>("cells => cells.map(cell => cell.title)");
        var expected = summary.GetProperty("per_worker").EnumerateArray()
            .SelectMany((worker, from) => worker.GetProperty("sent_bytes")
            .EnumerateArray().Select((bytes, to) => FormattableString.Invariant($"{from} → {to}: {bytes.GetInt64():N0} bytes")));
        Assert.Equal(expected, cells.Select(title => title.Split(" in ")[0]));
        Assert.Equal(6, cells.Count(title => !title.Contains(": 0 bytes", StringComparison.Ordinal)));
        string[] parts =
            await page.Locator(".bars i").EvaluateAllAsync<string[]>("parts => parts.map(part => part.title.split(' ')[0])");
        Assert.Equal(Enumerable.Repeat<string[]>(["compute", "exchange", "wait"], 3).SelectMany(names => names), parts);
        Assert.All(
            summary.GetProperty("per_worker").EnumerateArray().SelectMany(one => one.GetProperty("seconds").EnumerateObject()),
            time => Assert.True(time.Value.GetDouble() > 0, $"A worker's {time.Name} time is 0."));
        await AssertReadableAsync(page);
    }

    [Theory]
    [InlineData("0 0\n")]
    [InlineData("0 1 0\n")]
    public async Task GraphWithNothingToFind_StillGivesASoundPage(string edges)
    {
        Run("compare", _folder.Write("graph.txt", edges), "--runs", "2");

        await AssertReadableAsync(await OpenAsync());
    }

    private JsonElement Run(params string[] arguments) =>
        BspGraphCli.Run([.. arguments, "--report", Report, "--summary", "-"]).AssertSuccess().Json;

    private Task<IPage> OpenAsync() => browser.OpenAsync(Report, Wide, _trouble);

    private async Task AssertReadableAsync(IPage page)
    {
        Assert.DoesNotMatch("NaN|Infinity", await page.ContentAsync());
        foreach (int width in new[] { Wide, Narrow })
        {
            await page.SetViewportSizeAsync(width, 900);
            Assert.Equal(width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
            Assert.Empty(await page.EvaluateAsync<string[]>("""
                [...document.querySelectorAll('.plot text')].filter(text => {
                    const box = text.getBoundingClientRect(), card = text.closest('figure').getBoundingClientRect();
                    return box.left < card.left || box.right > card.right || box.height < 9;
                }).map(text => text.textContent)
                """));
        }

        Assert.Empty(_trouble);
    }
}
