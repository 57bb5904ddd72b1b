using System.Text;

namespace BspGraph.Cli.Reports;

/// <summary>The frame and the building blocks of a report: one file with no script, which may load nothing.</summary>
internal static class Page
{
    public static void Write(string path, string heading, string graphName, string summaryLine, Html body, string command)
    {
        Html page = Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{heading}: {graphName}</title>
            <style>{StyleSheet()}</style>
            </head>
            <body>
            <header><p class="kicker">BspGraph · {heading}</p><h1>{graphName}</h1><p>{summaryLine}</p></header>
            <main>
            {body}
            {Section("repeat", "Repeat it", $"With BspGraph {Version}.", Html.Of($"<pre><code>{command}</code></pre>"))}
            </main>
            </body>
            </html>

            """);
        OutputPath.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(page.ToString())));
    }

    /// <summary>A path without its folders, which mean nothing to a colleague.</summary>
    public static string ShortName(string location) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(location)) is { Length: > 0 } name ? name : location;

    public static Html Section(string id, string heading, string lead, Html body) =>
        Html.Of($"""<section id="{id}"><h2>{heading}</h2><p class="lead">{lead}</p>{body}</section>""");

    /// <summary>Cards side by side, as many as fit. The kind is a class of the style sheet.</summary>
    public static Html Grid(string kind, params IEnumerable<Html> cards) =>
        Html.Of($"""<div class="grid {kind}">{cards}</div>""");

    public static Html Card(Html heading, string caption, Html body) =>
        Html.Of($"<figure><figcaption><h3>{heading}</h3><p>{caption}</p></figcaption>{body}</figure>");

    public static Html Card(string heading, string caption, Html body) => Card(Html.Of($"{heading}"), caption, body);

    public static Html Tile(string label, Html value, string detail) =>
        Html.Of($"""<div class="tile"><span>{label}</span><strong>{value}</strong><span>{detail}</span></div>""");

    public static Html Legend(IEnumerable<Series> series) =>
        Html.Of($"""<p class="legend">{series.Select(one => one.Key)}</p>""");

    /// <summary>A table that scrolls sideways on a narrow screen, while its first column stays.</summary>
    public static Html Table(string label, IEnumerable<Html> headings, IEnumerable<Html> rows) => Html.Of($"""
        <div class="table" role="region" aria-label="{label}" tabindex="0"><table>
        <thead><tr>{headings.Select(heading => Html.Of($"""<th scope="col">{heading}</th>"""))}</tr></thead>
        <tbody>{rows}</tbody></table></div>
        """);

    /// <summary>Nothing if there is nothing to say.</summary>
    public static Html Remarks(IEnumerable<string> warnings, Remarks remarks)
    {
        Html[] items =
        [
            .. remarks.Warnings.Concat(warnings)
                .Select(text => Html.Of($"""<li class="warning"><b>Warning</b><span>{text}</span></li>""")),
            .. remarks.Notes.Except(remarks.Warnings).Select(text => Html.Of($"<li><b>Note</b><span>{text}</span></li>")),
        ];
        return items.Length == 0 ? Html.Empty : Html.Of($"""<ul class="remarks">{items}</ul>""");
    }

    private static string Version => typeof(Page).Assembly.GetName().Version!.ToString(3);

    private static Html StyleSheet()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return Html.Trusted(reader.ReadToEnd());
    }
}
