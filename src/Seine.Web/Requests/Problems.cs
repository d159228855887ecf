using Microsoft.AspNetCore.WebUtilities;
using Seine.Crawling;
using Seine.Web.Markup;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Requests;

/// <summary>A problem document, as in RFC 9457.</summary>
internal sealed record Problem(string Type, string Title, int Status, string Detail);

/// <summary>Answers an error: to a program with a problem document, and to a person with a sentence.</summary>
internal static class Problems
{
    public static IResult ResultOf(RequestContext context, Exception error)
    {
        var (request, response) = (context.Http.Request, context.Http.Response);
        var (status, detail) = error switch
        {
            HttpStatusException known => (known.Status, error.Message),
            BadHttpRequestException { StatusCode: 413 } => (
                413, $"That is too large. An upload may have {Uploads.MostBytes >> 20} MiB, any other request 256 KiB."),
            BadHttpRequestException bad => (bad.StatusCode, error.Message),
            InputException => (400, ErrorText.WithKeys(error.Message)),
            SeineException => (503, ErrorText.WithKeys(error.Message)),
            _ => (500, "Something went wrong. The server's own output has the details."),
        };
        if (status == 500)
        {
            context.Server.Options.OnNotice?.Invoke($"{request.Method} {request.Path} failed: {error}");
        }

        var title = ReasonPhrases.GetReasonPhrase(status);
        if (context.IsApi)
        {
            response.Headers.WWWAuthenticate = status == 401 ? "Bearer" : null;
            return TypedResults.Json(
                new Problem("about:blank", title, status, detail), contentType: "application/problem+json", statusCode: status);
        }

        if (status == 401)
        {
            var next = HttpMethods.IsGet(request.Method) && request.Path != "/" ? $"{request.Path}{request.QueryString}" : null;
            return Screen.GoTo(Href("/login", ("next", next)));
        }

        // A mistake in a form is an ordinary answer to the script, and no failure for the browser to log.
        response.StatusCode = context.WantsFragment && status < 500 ? 200 : status;
        Html screen = $"""<div class="narrow stack"><h1>{title}</h1>{Note(detail, "bad")}<a href="/">To the overview</a></div>""";
        return new Screen(title, context.WantsFragment ? Note(detail, "bad") : screen);
    }
}
