using System.Runtime.InteropServices;

namespace Seine.Fetching;

/// <summary>Shares out the system's limit on a process's open files, of which each socket is one.</summary>
internal static partial class OpenFiles
{
    // The runtime holds two for each assembly that it has loaded.
    private const int Reserved = 200;

    private static readonly int Sockets = Math.Max(4, Limit() - Reserved);

    /// <summary>Enough that every turn which waits between robots.txt and its page finds its connection again.</summary>
    public static int ForIdleConnections => Math.Min(1_536, Sockets / 4);

    /// <summary>Each open question to a name server has a socket.</summary>
    public static int ForLookUps => Math.Clamp(Sockets / 8, 1, 4_096);

    public static int ForRequests => Sockets - ForIdleConnections - ForLookUps;

    private static int Limit() => !OperatingSystem.IsWindows() && GetLimit(OperatingSystem.IsLinux() ? 7 : 8, out var limit) == 0
        ? (int)Math.Min(limit.Soft, int.MaxValue)
        : int.MaxValue;

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out ResourceLimit limit);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct ResourceLimit(nuint Soft, nuint Hard);
}
