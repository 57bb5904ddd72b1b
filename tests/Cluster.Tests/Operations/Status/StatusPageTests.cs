using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using BspGraph.Protocol.V1;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BspGraph.Cluster.Tests.Operations;

/// <summary>In a real Chromium. With <c>BSPGRAPH_TEST_SCREENSHOTS</c> set to a folder, it leaves pictures there.</summary>
public sealed class StatusPageTests
{
    private const float PatienceMilliseconds = 120_000;
    private const string Markup = "<img src=x onerror=alert(1)>&amp;\"'";

    [Fact]
    public async Task Page_FollowsAJobLiveAndShowsUsersTextAsText()
    {
        string chromium = Environment.GetEnvironmentVariable("BSPGRAPH_TEST_BROWSER") ?? Tool.Find("chromium");
        SetDefaultExpectTimeout(PatienceMilliseconds);
        using var cluster = new TestCluster(["--allow-plugin-upload"]);
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser =
            await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Timeout = PatienceMilliseconds });
        IPage page = await browser.NewPageAsync(new()
        {
            HttpCredentials = new() { Username = "anybody", Password = TestCluster.Token },
            ViewportSize = new() { Width = 1200, Height = 800 },
        });
        page.SetDefaultTimeout(PatienceMilliseconds);
        ConcurrentQueue<string> trouble = [];
        page.Console += (_, message) => trouble.Enqueue(message.Text);
        page.Dialog += (_, dialog) => trouble.Enqueue(dialog.Message);
        await page.GotoAsync(cluster.HttpAddress.ToString());
        await Expect(page.Locator("#workers")).ToContainTextAsync("No worker has joined.");

        // From here on, only the page itself loads anything. The rank that has vertex 0 idles in it, and the other one waits.
        cluster.StartWorker("first", null, "--domain", "a/node-1");
        cluster.StartWorker(Markup, null, "--domain", "b/" + Markup);
        cluster.WaitFor(cluster.Detach(2, "wcc", "data:" + Markup), job => job.State == JobState.Failed);
        string gate = cluster.Folder.PathOf("gate");
        string running = cluster.Detach(2, [.. Runs.Relay, "--gate", gate, "--checkpoint-every", "50"]);
        string queued = cluster.Detach(2, "wcc", "rgg:n=100");

        ILocator job = page.Locator("article", new() { HasText = running });
        await Expect(job.Locator("tr", new() { HasText = "straggler" })).ToContainTextAsync("first");
        await Expect(page.Locator("article", new() { HasText = queued })).ToContainTextAsync("workers that are busy");
        ILocator superstep = job.Locator("dt:has-text('Superstep') + dd");
        await Expect(superstep).ToHaveTextAsync(new Regex(@"^\d"));
        await Expect(superstep).Not.ToHaveTextAsync(await superstep.InnerTextAsync());

        await page.GetByText("Pause updates").ClickAsync();
        await Expect(page.GetByText("Resume updates")).ToBeVisibleAsync();
        await Expect(page.Locator("meta[http-equiv=refresh], img, script")).ToHaveCountAsync(0);
        await Expect(page.Locator("#workers td").First).ToHaveTextAsync(Markup);
        await Expect(page.Locator("#ended .failure")).ToContainTextAsync(Markup);
        await Expect(page.Locator("#workers .straggler")).ToHaveCountAsync(1);
        await Expect(page.Locator("article").First).ToHaveCSSAsync("border-radius", "8px");
        await PictureAsync(page, "wide");
        await page.SetViewportSizeAsync(390, 800);
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await PictureAsync(page, "narrow");

        await page.GetByText("Resume updates").ClickAsync();
        await File.WriteAllTextAsync(gate, "", TestCluster.Cancellation);
        await Expect(page.Locator("#ended .done")).ToHaveCountAsync(2);
        Assert.Empty(trouble);
    }

    private static async Task PictureAsync(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("BSPGRAPH_TEST_SCREENSHOTS") is { Length: > 0 } folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"status-{name}.png"), FullPage = true });
        }
    }
}
