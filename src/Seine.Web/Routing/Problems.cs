using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;
using Seine.Web.Markup;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Routing;

/// <summary>A problem document, as in RFC 9457.</summary>
internal sealed record Problem(string Type, string Title, int Status, string Detail);

/// <summary>Answers an error: to a program with a problem document, and to a person with a sentence.</summary>
internal static class Problems
{
    public static Task WriteAsync(Call call, Exception error, JsonSerializerOptions json)
    {
        var (request, response) = (call.Http.Request, call.Http.Response);
        var (status, detail) = error switch
        {
            Refusal refusal => (refusal.Status, error.Message),
            BadHttpRequestException { StatusCode: 413 } => (
                413, $"That is too large. An upload may have {RouteTable.MostUploadBytes >> 20} MiB, any other request 256 KiB."),
            BadHttpRequestException bad => (bad.StatusCode, error.Message),
            InputException => (400, error.Message),
            SeineException => (503, error.Message),
            _ => (500, "Something went wrong. The server's own output has the details."),
        };
        if (status == 500)
        {
            call.Station.Options.OnNotice?.Invoke($"{request.Method} {request.Path} failed: {error}");
        }

        var title = ReasonPhrases.GetReasonPhrase(status);
        if (call.IsApi)
        {
            response.StatusCode = status;
            response.Headers.WWWAuthenticate = status == 401 ? "Bearer" : null;
            return response.WriteAsJsonAsync(
                new Problem("about:blank", title, status, detail), json.GetTypeInfo(typeof(Problem)), "application/problem+json");
        }

        if (status == 401)
        {
            var next = HttpMethods.IsGet(request.Method) && request.Path != "/" ? $"{request.Path}{request.QueryString}" : null;
            return Layout.WriteAsync(call, Screen.GoTo(Href("/login", ("next", next))));
        }

        // A mistake in a form is an ordinary answer to the script, and no failure for the browser to log.
        response.StatusCode = call.WantsFragment && status < 500 ? 200 : status;
        Html screen = $"""<div class="narrow stack"><h1>{title}</h1>{Note(detail, "bad")}<a href="/">To the overview</a></div>""";
        return Layout.WriteAsync(call, new Screen(title, call.WantsFragment ? Note(detail, "bad") : screen));
    }
}
