using Microsoft.AspNetCore.Http.Features;

namespace Seine.Web.Requests;

/// <summary>A file, which is written as it is sent. Whatever it holds, a browser runs none of it.</summary>
internal sealed class Download(string mediaType, Action<Stream> write) : IResult
{
    public Task ExecuteAsync(HttpContext http)
    {
        http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        http.Response.Headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'; sandbox";
        http.Response.ContentType = mediaType;
        write(http.Response.Body);
        return Task.CompletedTask;
    }
}
