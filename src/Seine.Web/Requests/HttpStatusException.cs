namespace Seine.Web.Requests;

/// <summary>A request that is answered with an error status and a sentence.</summary>
internal sealed class HttpStatusException(int status, string message) : Exception(message)
{
    public int Status => status;

    public static HttpStatusException NotFound(string thing) => new(404, $"There is no such {thing}.");
}
