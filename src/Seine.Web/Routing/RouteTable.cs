using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Seine.Web.Serving;

namespace Seine.Web.Routing;

/// <summary>The operations, and the way of every request through them: gate, input, handler, then JSON or a screen.</summary>
internal sealed class RouteTable(Station station, Gate gate, JsonSerializerOptions json)
{
    public const int MostUploadBytes = 20 << 20;

    private const int MostBodyBytes = 256 << 10;

    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private readonly List<Operation> operations = [];

    public IEnumerable<Operation> Api => operations.Where(operation => operation.IsInApi);

    public JsonSerializerOptions Json => json;

    public Operation Get<TIn, TOut>(
        string path, string summary, Func<Call, TIn, TOut> read, Func<Call, TIn, TOut, Screen> show) =>
        Add("GET", path, summary, read, show);

    public Operation Add<TIn, TOut>(
        string method, string path, string summary, Func<Call, TIn, TOut> handle, Func<Call, TIn, TOut, Screen> show) =>
        AddAwaited(method, path, summary, (Call call, TIn input) => Task.FromResult(handle(call, input)), show);

    public Operation AddAwaited<TIn, TOut>(
        string method, string path, string summary, Func<Call, TIn, Task<TOut>> handle, Func<Call, TIn, TOut, Screen> show) =>
        Keep(new(
            method, path, summary, typeof(TIn), typeof(TOut), async (call, input) => await handle(call, (TIn)input),
            (call, input, output) => show(call, (TIn)input, (TOut)output)));

    /// <summary>A file, which is written as it is sent. Whatever it holds, a browser runs none of it.</summary>
    public void Download<TIn>(string path, string summary, string mediaType, Action<Call, TIn, Stream> write) => Keep(new(
        "GET", path, summary, typeof(TIn), Output: null,
        (call, input) =>
        {
            call.Http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
            call.Http.Response.Headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'; sandbox";
            call.Http.Response.ContentType = mediaType;
            write(call, (TIn)input, call.Http.Response.Body);
            return Task.FromResult<object?>(null);
        },
        Show: null)
    { MediaType = mediaType });

    public void AddTo(WebApplication app)
    {
        Assets.AddTo(app);
        foreach (var operation in operations)
        {
            RequestDelegate answer = http => AnswerAsync(http, operation);
            app.MapMethods(
                operation.Method == "DELETE" ? operation.Path + "/delete" : operation.Path,
                MethodsOf(operation.Method == "GET" ? "GET" : "POST"), answer);
            if (operation.IsInApi)
            {
                app.MapMethods(operation.ApiPath, MethodsOf(operation.Method), answer);
            }
        }

        foreach (var path in Api.GroupBy(operation => operation.ApiPath, operation => operation.Method))
        {
            var allowed = string.Join(", ", path.SelectMany(MethodsOf));
            app.MapFallback(path.Key, http =>
            {
                http.Response.Headers.Allow = allowed;
                return RefuseAsync(http, 405, $"This address takes {allowed}.");
            });
        }

        app.MapFallback("{**path}", http => RefuseAsync(http, 404, "Nothing answers at this address."));
    }

    private static string[] MethodsOf(string method) => method == "GET" ? ["GET", "HEAD"] : [method];

    // Through the gate like any other, so that only a caller who is let in learns what there is.
    private Task RefuseAsync(HttpContext http, int status, string message) => AnswerAsync(
        http, new Operation("GET", "", "", typeof(NoInput), null, (_, _) => throw new Refusal(status, message), null));

    private Operation Keep(Operation operation)
    {
        operations.Add(operation);
        return operation;
    }

    private async Task AnswerAsync(HttpContext http, Operation operation)
    {
        var (call, headers) = (new Call(http, station, station.TakeDesk()), http.Response.Headers);
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("same-origin", "same-origin");
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            operation.TakesUploads ? MostUploadBytes : MostBodyBytes;
        try
        {
            gate.Admit(call, operation.Access);
            var input = operation.Input == typeof(NoInput)
                ? new NoInput()
                : await Binder.ReadAsync(call, json.GetTypeInfo(operation.Input));
            if (await operation.Handle(call, input) is { } output)
            {
                await (call.IsApi
                    ? http.Response.WriteAsJsonAsync(output, json.GetTypeInfo(operation.Output!))
                    : Layout.WriteAsync(call, operation.Show!(call, input, output)));
            }
        }
        catch (Exception error) when (!http.RequestAborted.IsCancellationRequested && !http.Response.HasStarted)
        {
            headers.ContentSecurityPolicy = Policy;
            headers.Remove("Content-Disposition");
            await Problems.WriteAsync(call, error, json);
        }
        finally
        {
            station.Return(call.Desk);
        }
    }
}
