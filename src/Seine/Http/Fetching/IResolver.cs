using System.Net;

namespace Seine.Fetching;

/// <summary>Finds a host's addresses, within a deadline of its own. It throws only when cancelled.</summary>
internal interface IResolver
{
    Task<DnsAnswer> LookUpAsync(string host, CancellationToken cancellation);
}

internal readonly record struct HostAddresses(IPAddress[] Addresses, FetchFailure? Failure = null);

/// <param name="Lifetime">How long it may be remembered.</param>
internal sealed record DnsAnswer(HostAddresses Host, TimeSpan Lifetime)
{
    public static DnsAnswer Unknown(string host, TimeSpan? lifetime = null) => new(
        new([], new(FailureKind.UnknownHost, $"the host {host} was not found in DNS")), lifetime ?? TimeSpan.FromMinutes(1));

    public static DnsAnswer Failed(string host) =>
        new(new([], new(FailureKind.Dns, $"the DNS look-up of {host} failed; check the network")), TimeSpan.Zero);
}
