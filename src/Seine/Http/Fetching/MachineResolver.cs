using System.Net;

namespace Seine.Fetching;

/// <summary>
/// Resolves names as the machine's files say, and follows changes to them. It speaks DNS itself where that gives the answers that
/// the system would give, and asks the system elsewhere.
/// </summary>
/// <param name="folder">Holds the files. Null where they do not tell the whole story.</param>
internal sealed class MachineResolver(string? folder, IResolver system, TimeProvider time) : IResolver
{
    private static readonly string[] Files = ["resolv.conf", "nsswitch.conf", "hosts"];
    private static readonly string[] Overrides = ["LOCALDOMAIN", "RES_OPTIONS", "HOSTALIASES"];
    private static readonly TimeSpan Recheck = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private DateTime[] written = [];
    private long? checkedAt;
    private StubResolver? stub;

    /// <summary>macOS and Windows choose a server for each domain and each VPN, by rules that are in no file.</summary>
    public static MachineResolver OfThisMachine(TimeProvider time) => new(
        OperatingSystem.IsLinux() && Overrides.All(name => Environment.GetEnvironmentVariable(name) is null) ? "/etc" : null,
        new SystemResolver(Dns.GetHostAddresses, time), time);

    public Task<DnsAnswer> LookUpAsync(string host, CancellationToken cancellation) =>
        (Current() is { } own && !own.Settings.LeavesToSystem(host) ? own : system).LookUpAsync(host, cancellation);

    private StubResolver? Current()
    {
        lock (gate)
        {
            if (folder is not null && (checkedAt is not { } last || time.GetElapsedTime(last) >= Recheck))
            {
                checkedAt = time.GetTimestamp();
                Refresh(Array.ConvertAll(Files, name => Path.Combine(folder, name)));
            }

            return stub;
        }
    }

    private void Refresh(string[] paths)
    {
        try
        {
            // resolv.conf is often a link, whose own date does not change.
            var now = Array.ConvertAll(paths, path =>
                File.Exists(path) ? (File.ResolveLinkTarget(path, true) ?? new FileInfo(path)).LastWriteTimeUtc : default);
            if (!now.SequenceEqual(written))
            {
                var texts = Array.ConvertAll(paths, path => File.Exists(path) ? File.ReadAllText(path) : "");
                var settings = ResolverSettings.Parse(texts[0], texts[1], texts[2], Dns.GetHostName());
                (stub, written) = (settings is null ? null : new StubResolver(settings, time), now);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            (stub, written) = (null, []);
        }
    }
}
