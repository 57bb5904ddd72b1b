using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace BspGraph.Protocol.Hosting;

/// <summary>
/// Refuses every request without the token, but for the health routes. A browser gives the token as the password.
/// </summary>
internal sealed class TokenGuard(string token)
{
    private readonly byte[] _expected = Encoding.UTF8.GetBytes(token);

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Path.Value is ServiceHost.LiveRoute or ServiceHost.ReadyRoute
            || CryptographicOperations.FixedTimeEquals(Offered(context.Request.Headers.Authorization.ToString()), _expected))
        {
            return next(context);
        }

        // A gRPC client reads 401 as UNAUTHENTICATED.
        context.Response.StatusCode = StatusCodes.Status401Unauthorized;
        context.Response.Headers.WWWAuthenticate = "Basic realm=\"BspGraph\", charset=\"UTF-8\"";
        return Task.CompletedTask;
    }

    private static ReadOnlySpan<byte> Offered(string header)
    {
        if (header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase))
        {
            return Encoding.UTF8.GetBytes(header["Bearer ".Length..]);
        }

        byte[] pair = new byte[header.Length];
        return header.StartsWith("Basic ", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64Chars(header.AsSpan("Basic ".Length), pair, out int length)
            ? pair.AsSpan(0, length)[(pair.AsSpan(0, length).IndexOf((byte)':') + 1)..]
            : [];
    }
}
