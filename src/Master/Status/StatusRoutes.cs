using BspGraph.Protocol.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BspGraph.Master.Status;

/// <summary>Serves the status page. The host's token guard stands before it, as before every route.</summary>
internal static class StatusRoutes
{
    // Should any text ever slip through as markup, it can run nothing and fetch nothing.
    private const string Policy =
        "default-src 'none'; style-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void Map(IEndpointRouteBuilder routes, Func<ClusterStatus> snapshot)
    {
        routes.MapGet("/", context =>
        {
            Describe(context.Response, "text/html", "no-store");
            var page = StatusPage.Render(snapshot(), DateTimeOffset.UtcNow, paused: context.Request.Query.ContainsKey("paused"));
            return context.Response.WriteAsync(page.ToString());
        });
        routes.MapGet("/status.css", async context =>
        {
            Describe(context.Response, "text/css", "private, max-age=300");
            await using var style = typeof(StatusRoutes).Assembly.GetManifestResourceStream(typeof(StatusRoutes), "status.css")!;
            await style.CopyToAsync(context.Response.Body);
        });
    }

    private static void Describe(HttpResponse response, string type, string caching)
    {
        response.ContentType = type + "; charset=utf-8";
        response.Headers.CacheControl = caching;
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
    }
}
