using Seine.Storage;

namespace Seine.Alerts;

/// <summary>One owner's channel, for one round of deliveries.</summary>
internal interface IChannelSender : IAsyncDisposable
{
    /// <summary>How long one message may take.</summary>
    TimeSpan Patience => TimeSpan.FromSeconds(20);

    /// <summary>Sends alerts as one message, and returns once the receiver has taken it.</summary>
    /// <exception cref="DeliveryException">It has not.</exception>
    Task SendAsync(IReadOnlyList<Alert> alerts, CancellationToken cancellation);
}

/// <summary>Writes an owner's feed afresh.</summary>
internal sealed class FeedSender(string path, string owner, IReadOnlyList<Alert> entries) : IChannelSender
{
    public Task SendAsync(IReadOnlyList<Alert> alerts, CancellationToken cancellation)
    {
        OutputFile.Write(path, file => AtomFeed.Write(owner, entries, file));
        return Task.CompletedTask;
    }

    public ValueTask DisposeAsync() => default;
}

/// <summary>A delivery did not succeed.</summary>
/// <param name="concernsOneAlert">The receiver is there and refused this alert, so the next is worth trying.</param>
internal sealed class DeliveryException(string problem, bool concernsOneAlert = false) : Exception(problem)
{
    public bool ConcernsOneAlert => concernsOneAlert;

    /// <summary>The receiver says that it will never take this, so it is tried again only when the settings change.</summary>
    public bool IsPermanent { get; init; }
}
