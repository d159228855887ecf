using Seine.Fetching;

namespace Seine.Rendering;

/// <summary>
/// What pages have loaded lately, so that a site's scripts are fetched once and not once a page. Pages that ask for the same
/// thing at once share a request. Past the capacity, the oldest is dropped.
/// </summary>
internal sealed class ResourceCache(TimeProvider time)
{
    private const long Capacity = 64 << 20;
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(10);

    // A key is queued from when its resource has come until it is dropped.
    private readonly Dictionary<string, Task<Resource?>> entries = [];
    private readonly Queue<(string Key, int Weight, long StoredAt)> byAge = new();
    private long totalWeight;

    /// <summary>Null if the gate refuses the request or it fails. Neither is remembered.</summary>
    public async Task<Resource?> GetAsync(FetchRequest request, SubrequestGate gate, CancellationToken cancellation)
    {
        var key = $"{request.Url} {request.IsThirdParty} {string.Concat(request.Headers)}";
        var mine = new TaskCompletionSource<Resource?>(TaskCreationOptions.RunContinuationsAsynchronously);
        while (Claim(key, mine.Task) is { } others)
        {
            if (await others.WaitAsync(cancellation) is { } shared)
            {
                return shared;
            }
        }

        Resource? resource = null;
        try
        {
            using var response = await gate(request, cancellation);
            return resource = response is null ? null : Resource.Of(response);
        }
        finally
        {
            Settle(key, resource);
            mine.SetResult(resource);
        }
    }

    /// <summary>Returns another's entry for the key, or null where the caller's has become it.</summary>
    private Task<Resource?>? Claim(string key, Task<Resource?> entry)
    {
        lock (entries)
        {
            while (byAge.TryPeek(out var oldest) && (totalWeight > Capacity || time.GetElapsedTime(oldest.StoredAt) > Lifetime))
            {
                entries.Remove(byAge.Dequeue().Key);
                totalWeight -= oldest.Weight;
            }

            return entries.TryAdd(key, entry) ? null : entries[key];
        }
    }

    private void Settle(string key, Resource? resource)
    {
        lock (entries)
        {
            if (resource is { Status: < 500 and not 429 })
            {
                var weight = resource.Weight + (2 * key.Length);
                byAge.Enqueue((key, weight, time.GetTimestamp()));
                totalWeight += weight;
            }
            else
            {
                entries.Remove(key);
            }
        }
    }
}
