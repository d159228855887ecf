namespace Seine.Web.Routing;

/// <summary>
/// One thing that can be read or done. A browser finds it at its path and a program at <c>/api</c> and its path. Both run the
/// same handler, so a rule cannot hold for one and not the other.
/// </summary>
/// <param name="Method">In the API. A form always posts, and deletes at the path with <c>/delete</c> added.</param>
/// <param name="Show">Draws the output for a browser. Null where the handler writes the response itself.</param>
internal sealed record Operation(
    string Method, string Path, string Summary, Type Input, Type? Output,
    Func<Call, object, Task<object?>> Handle, Func<Call, object, object, Screen>? Show)
{
    public Access Access { get; set; } = Access.Member;

    public bool IsInApi { get; set; } = true;

    public bool TakesUploads { get; set; }

    /// <summary>Of a download.</summary>
    public string? MediaType { get; set; }

    public string ApiPath => Path == "/" ? "/api/status" : "/api" + Path;
}

/// <summary>The input of an operation that takes none.</summary>
internal sealed record NoInput;

/// <summary>The input of a plain list.</summary>
internal sealed record ListInput(int Skip = 0);

/// <summary>The answer of an operation that has nothing to return.</summary>
internal sealed record Done(string Message);
