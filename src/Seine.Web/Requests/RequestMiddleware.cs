using Seine.Web.Serving;

namespace Seine.Web.Requests;

/// <summary>Gives a request its context and the security headers, and answers whatever fails further on.</summary>
internal sealed class RequestMiddleware(ServerState server)
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public async Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        var (context, headers) = (new RequestContext(http, server, server.RentConnections()), http.Response.Headers);
        http.Features.Set(context);
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("same-origin", "same-origin");
        try
        {
            await next(http);

            // Routing answers 404 and 405 with no body.
            if (http.Response is { HasStarted: false, ContentType: null, StatusCode: 404 or 405 })
            {
                headers.Allow = context.IsApi ? headers.Allow : default;
                throw headers.Allow.Count > 0
                    ? new HttpStatusException(405, $"This address takes {headers.Allow}.")
                    : new HttpStatusException(404, "Nothing answers at this address.");
            }
        }
        catch (Exception error) when (!http.RequestAborted.IsCancellationRequested && !http.Response.HasStarted)
        {
            headers.ContentSecurityPolicy = Policy;
            headers.Remove("Content-Disposition");
            await Problems.ResultOf(context, error).ExecuteAsync(http);
        }
        finally
        {
            server.Return(context.Folder);
        }
    }
}
