namespace Seine.Web.Routing;

/// <summary>A request that is answered with an error status and a sentence.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status => status;

    public static Refusal NoSuch(string thing) => new(404, $"There is no such {thing}.");
}
