using System.IO.Hashing;
using System.Text;
using Seine.Copies;

namespace Seine.Web.Requests;

/// <summary>The embedded files. An address holds a hash of the content, so it is cached for good.</summary>
internal static class Assets
{
    public static Asset Style { get; } = new("seine.css", "text/css", SideBySide.Style);

    public static Asset Script { get; } = new("seine.js", "text/javascript");

    public static Asset Icon { get; } = new("icon.svg", "image/svg+xml");

    public static void Map(WebApplication app)
    {
        // They are public, so they skip the middleware.
        var assets = app.MapGroup("");
        assets.ShortCircuit();
        Array.ForEach([Style, Script, Icon], asset => assets.MapGet($"/assets/{asset.Name}", asset.SendAsync));
        assets.MapGet("/favicon.ico", Icon.SendAsync);
    }

    internal sealed class Asset
    {
        private readonly string mediaType;
        private readonly byte[] content;

        public Asset(string name, string mediaType, string preface = "")
        {
            using var reader = new StreamReader(typeof(Asset).Assembly.GetManifestResourceStream(name)!);
            (Name, this.mediaType, content) = (name, mediaType, Encoding.UTF8.GetBytes(preface + reader.ReadToEnd()));
            Href = $"/assets/{name}?v={Convert.ToHexStringLower(XxHash3.Hash(content))}";
        }

        public string Name { get; }

        public string Href { get; }

        public Task SendAsync(HttpContext http)
        {
            var response = http.Response;
            (response.ContentType, response.ContentLength) = ($"{mediaType}; charset=utf-8", content.Length);
            (response.Headers.CacheControl, response.Headers.XContentTypeOptions) = ("max-age=31536000, immutable", "nosniff");
            return response.Body.WriteAsync(content).AsTask();
        }
    }
}
