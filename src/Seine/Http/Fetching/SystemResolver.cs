using System.Net;
using System.Net.Sockets;

namespace Seine.Fetching;

/// <summary>
/// Asks the system. That blocks, so each look-up has a thread of its own, and a slow name does not hold up the thread pool.
/// </summary>
internal sealed class SystemResolver(Func<string, IPAddress[]> lookUp, TimeProvider time) : IResolver
{
    private const int MostThreads = 512;

    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(1);

    /// <summary>The system does not tell a record's TTL.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(5);

    private SemaphoreSlim Threads { get; } = new(MostThreads);

    public async Task<DnsAnswer> LookUpAsync(string host, CancellationToken cancellation)
    {
        await Threads.WaitAsync(cancellation);
        try
        {
            var addresses = await Task.Factory
                .StartNew(() => lookUp(host), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .WaitAsync(Deadline, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            return addresses.Length > 0 ? new(new(addresses), Lifetime) : DnsAnswer.Unknown(host);
        }
        catch (Exception error) when (error is ArgumentException
            or SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.NoData })
        {
            return DnsAnswer.Unknown(host);
        }
        catch (Exception error) when (error is SocketException or TimeoutException)
        {
            return DnsAnswer.Failed(host);
        }
        finally
        {
            Threads.Release();
        }
    }
}
