using System.Numerics;

namespace BspGraph.Cli.Reports;

/// <summary>The SVG that a layout is drawn on, with the origin in its middle.</summary>
internal static class Canvas
{
    /// <summary>The length that 1 in a layout has on the canvas.</summary>
    public const float Scale = 150;

    public static Html Of(string kind, string description, Html content) => Html.Of($"""
        <svg class="drawing {kind}" viewBox="-170 -165 340 330" role="img" aria-label="{description}">{content}</svg>
        """);

    public static Html Circle(Vector2 place, double radius, Html paint, string tooltip) => Html.Of($"""
        <circle cx="{place.X * Scale}" cy="{place.Y * Scale}" r="{radius}" {paint}><title>{tooltip}</title></circle>
        """);

    /// <summary>The links as the data of one path.</summary>
    public static IEnumerable<Html> Lines(IEnumerable<Link> links, Vector2[] places) =>
        from link in links
        let start = places[link.One] * Scale
        let end = places[link.Other] * Scale
        select Html.Of($"M{start.X} {start.Y}L{end.X} {end.Y}");
}
