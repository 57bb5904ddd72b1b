using Microsoft.Playwright;

namespace BspGraph.Cli.Tests.Reports;

/// <summary>
/// A real Chromium, from <c>BSPGRAPH_TEST_BROWSER</c> or the PATH, started on first use. Without one, tests are skipped.
/// </summary>
public sealed class TestBrowser : IAsyncDisposable
{
    private const float PatienceMilliseconds = 120_000;

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>
    /// Opens a file without a network. Errors, dialogs and requests for anything else are added to <paramref name="trouble"/>.
    /// </summary>
    public async Task<IPage> OpenAsync(string path, int width, ICollection<string> trouble)
    {
        string? executable = Environment.GetEnvironmentVariable("BSPGRAPH_TEST_BROWSER") ?? FindOnPath();
        Assert.SkipWhen(executable is null, "Chromium is not on the PATH, and BSPGRAPH_TEST_BROWSER is not set.");
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = executable, Timeout = PatienceMilliseconds });

        IPage page = await _browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 900 }, Offline = true });
        page.SetDefaultTimeout(PatienceMilliseconds);
        string address = new Uri(path).AbsoluteUri;
        page.Console += (_, message) => trouble.Add(message.Text);
        page.Dialog += (_, dialog) => trouble.Add(dialog.Message);
        page.Request += (_, request) =>
        {
            if (request.Url != address)
            {
                trouble.Add(request.Url);
            }
        };
        await page.GotoAsync(address);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }

        _playwright?.Dispose();
    }

    private static string? FindOnPath() => (
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
}
