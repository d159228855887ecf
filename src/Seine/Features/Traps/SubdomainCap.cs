using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>
/// Ends wildcard subdomains whose pages all differ. It counts the hosts that a domain's own discovered subdomains lead to, so
/// seeds, and any number of hosts that one index lists, are spared.
/// </summary>
internal sealed class SubdomainCap(Func<string, string> domainOf)
{
    private const int MostGenerated = 1_000;

    private readonly RecentCache<ulong, bool> discovered = new(Trap.Memory * 2);
    private readonly RecentCache<string, int> generated = new(Trap.Memory / 5);

    public Reason? Judge(Candidate candidate)
    {
        var host = candidate.Url.Host;
        if (discovered.TryGet(Trap.Hash(host), out _))
        {
            return null;
        }

        var from = candidate is { Depth: > 0, Referrer: { } referrer } ? WebUrl.FromHref(referrer).Host : host;
        var isSibling = from != host && domainOf(from) == domainOf(host);
        if (isSibling && discovered.TryGet(Trap.Hash(from), out var fromSibling) && fromSibling)
        {
            var domain = domainOf(host);
            if (generated.TryGet(domain, out var count) && count >= MostGenerated)
            {
                return Trap.Because(
                    "trap_subdomains", $"wildcard subdomains: those of {domain} have led to {MostGenerated:N0} more");
            }

            generated.Set(domain, count + 1);
        }

        discovered.Set(Trap.Hash(host), isSibling);
        return null;
    }
}
