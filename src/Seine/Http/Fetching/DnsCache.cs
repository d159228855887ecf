using Seine.Storage;

namespace Seine.Fetching;

/// <summary>Remembers each answer for its lifetime. Those who ask for one name at once share a look-up.</summary>
/// <param name="closed">Ends the look-ups that are still under way.</param>
internal sealed class DnsCache(IResolver resolver, TimeProvider time, CancellationToken closed = default)
{
    private readonly RecentCache<string, Entry> entries = new(32_768);

    public Task<HostAddresses> LookUpAsync(string host)
    {
        lock (entries)
        {
            if (!entries.TryGet(host, out var entry) || IsStale(entry))
            {
                var fresh = entry = new Entry();
                fresh.Answer = Task.Run(() => FillAsync(fresh, host), closed);
                entries.Set(host, fresh);
            }

            return entry.Answer;
        }
    }

    private bool IsStale(Entry entry) => entry.Answer.IsCompleted && time.GetElapsedTime(entry.AnsweredAt) >= entry.Lifetime;

    private async Task<HostAddresses> FillAsync(Entry entry, string host)
    {
        var answer = await resolver.LookUpAsync(host, closed);
        (entry.AnsweredAt, entry.Lifetime) = (time.GetTimestamp(), answer.Lifetime);
        return answer.Host;
    }

    private sealed class Entry
    {
        public Task<HostAddresses> Answer { get; set; } = null!;

        public long AnsweredAt { get; set; }

        public TimeSpan Lifetime { get; set; }
    }
}
