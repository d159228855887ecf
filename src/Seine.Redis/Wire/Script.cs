using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>A Lua script, put together from the files in Scripts.</summary>
internal sealed class Script
{
    private readonly string text;
    private readonly byte[] name;

    [SuppressMessage("Security", "CA5350", Justification = "Redis names a script by its SHA-1.")]
    private Script(params string[] files)
    {
        Kind = files[^1];
        text = string.Concat(files.Select(Read));
        name = SHA1.HashData(Encoding.UTF8.GetBytes(text));
    }

    public static Script Open { get; } = new("open");

    public static Script Term { get; } = new("term");

    public static Script Crawl { get; } = new("frame", "crawl");

    public static Script Frontier { get; } = new("frame", "hosts", "urls", "leases");

    public static Script Tokens { get; } = new("frame", "tokens");

    public static Script Maps { get; } = new("frame", "maps");

    /// <summary>Tells it from the other scripts that work on a shard.</summary>
    public string Kind { get; }

    public async Task<RedisResult> RunAsync(IDatabase database, RedisKey[] keys, RedisValue[] arguments)
    {
        try
        {
            return await database.ScriptEvaluateAsync(name, keys, arguments).ConfigureAwait(false);
        }
        catch (RedisServerException e) when (e.Message.StartsWith("NOSCRIPT", StringComparison.Ordinal))
        {
            // A restart, a failover and SCRIPT FLUSH all empty the server's cache. Sending the text fills it again.
            return await database.ScriptEvaluateAsync(text, keys, arguments, CommandFlags.NoScriptCache).ConfigureAwait(false);
        }
    }

    private static string Read(string file)
    {
        using var reader = new StreamReader(typeof(Script).Assembly.GetManifestResourceStream($"{file}.lua")!);
        return reader.ReadToEnd();
    }
}
