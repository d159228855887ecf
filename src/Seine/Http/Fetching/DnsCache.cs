using System.Net;
using System.Net.Sockets;
using Seine.Storage;

namespace Seine.Fetching;

/// <summary>
/// Remembers recent look-ups. The system's resolver blocks, so each look-up has a thread of its own, and a slow name holds up
/// neither the thread pool nor another name. Those who ask for one name at once share a look-up.
/// </summary>
internal sealed class DnsCache(Func<string, IPAddress[]> lookUp, TimeProvider time)
{
    private static readonly TimeSpan AnswerLifetime = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan DenialLifetime = TimeSpan.FromMinutes(1);

    private readonly RecentCache<string, (Task<HostAddresses> Answer, long AskedAt)> entries = new(32_768);

    public Task<HostAddresses> LookUpAsync(string host)
    {
        Task<HostAddresses> answer;
        lock (entries)
        {
            if (entries.TryGet(host, out var entry) && IsFresh(entry.Answer, time.GetElapsedTime(entry.AskedAt)))
            {
                return entry.Answer;
            }

            const TaskCreationOptions OwnThread =
                TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
            answer = new Task<HostAddresses>(() => LookUp(host), OwnThread);
            entries.Set(host, (answer, time.GetTimestamp()));
        }

        answer.Start(TaskScheduler.Default);
        return answer;
    }

    private static bool IsFresh(Task<HostAddresses> answer, TimeSpan age) => !answer.IsCompleted || answer.Result.Failure switch
    {
        null => age < AnswerLifetime,
        var failure => !failure.IsTransient && age < DenialLifetime,
    };

    private HostAddresses LookUp(string host)
    {
        try
        {
            if (lookUp(host) is { Length: > 0 } addresses)
            {
                return new(addresses);
            }
        }
        catch (SocketException error) when (error.SocketErrorCode is not (SocketError.HostNotFound or SocketError.NoData))
        {
            return new([], new(FailureKind.Dns, $"the DNS look-up of {host} failed; check the network"));
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            // The name does not exist, or cannot.
        }

        return new([], new(FailureKind.UnknownHost, $"the host {host} was not found in DNS"));
    }
}

internal readonly record struct HostAddresses(IPAddress[] Addresses, FetchFailure? Failure = null);
