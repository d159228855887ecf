using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;

namespace Seine.Web.Requests;

/// <summary>A handler's result: JSON for a program, and for a browser the screen that shows it.</summary>
internal sealed class Reply<T>(T value, Func<T, Screen> show) : IResult, IEndpointMetadataProvider
{
    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(new ProducesResponseTypeMetadata(200, typeof(T), ["application/json"]));

    public Task ExecuteAsync(HttpContext http) =>
        (RequestContext.Of(http).IsApi ? TypedResults.Ok(value) : (IResult)show(value)).ExecuteAsync(http);
}

/// <summary>The result of a change that has nothing to return.</summary>
internal sealed record Done(string Message)
{
    /// <summary>A browser is sent on to <paramref name="location"/>, and shown the message there.</summary>
    public static Reply<Done> Then(string location, string message) => new(new(message), _ => Screen.GoTo(location, message));
}
