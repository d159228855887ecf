using System.Text.RegularExpressions;
using Seine.Frontier;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>Tells the kinds of fault apart, and puts them into words.</summary>
internal static partial class RedisFaults
{
    public static bool IsFromRedis(Exception error) =>
        error is RedisException or RedisCommandException or TimeoutException or ObjectDisposedException;

    public static bool IsPassing(string refusal) => Passing().IsMatch(refusal);

    public static bool IsLogin(string refusal) => Login().IsMatch(refusal);

    public static SeineException OfConnecting(string address, bool usesTls, Exception? error) => IsLogin($"{error}")
        ? new InputException(
            $"Redis at {address} refused the login. Give the password in {RedisAddress.PasswordVariable}, and an ACL user "
            + $"in {RedisAddress.UserVariable}.")
        : new SeineException(
            $"Redis at {address} cannot be reached. Check that it runs there, and "
            + (usesTls
                ? "that it speaks TLS with a certificate that is trusted; SharingOptions.RedisAuthority names an authority."
                : "write rediss://HOST:PORT if it speaks TLS."));

    [GeneratedRegex(
        @"\b(LOADING|CLUSTERDOWN|TRYAGAIN|MASTERDOWN|READONLY|BUSY|OOM|MISCONF|NOREPLICAS"
        + @"|MOVED|ASK|NOSCRIPT|hashslot|replica)\b")]
    private static partial Regex Passing();

    [GeneratedRegex("NOAUTH|WRONGPASS|without any password")]
    private static partial Regex Login();
}

internal sealed class CrawlGoneException(string address) : FrontierLostException(
    $"The crawl is no longer on Redis at {address}: it was deleted, or Redis lost its data. "
    + "The workers' folders are intact, and RedisCrawl.RepairAsync rebuilds the crawl from them.");

/// <summary>The server has gone back in time, and refused a call before doing any of it.</summary>
/// <param name="mark">That of the caller's last call that it still knows.</param>
internal sealed class ServerBehindException(long mark) : SeineException("Redis has lost writes that it had acknowledged.")
{
    public long Mark => mark;
}
