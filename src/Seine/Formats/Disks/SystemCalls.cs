using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Seine.Disks;

/// <summary>
/// What .NET lacks or hides: its flush ignores a failed fsync, and it cannot open a folder. A failure is an
/// <see cref="IOException"/> whose HResult is the system's code, as .NET's own are.
/// </summary>
internal static partial class SystemCalls
{
    private const int NotPermitted = 1;
    private const int Interrupted = 4;
    private const int BadDescriptor = 9;
    private const int AccessDenied = 13;
    private const int Invalid = 22;
    private const int NotATerminal = 25;
    private const int ReadOnlyFileSystem = 30;
    private const int FullSync = 51;
    private const int MayWrite = 2;
    private const int ReplaceExisting = 1;
    private const int WriteThrough = 8;

    private static int NotSupported => OperatingSystem.IsLinux() ? 95 : 45;

    public static void Sync(SafeFileHandle file)
    {
        if (OperatingSystem.IsWindows())
        {
            RandomAccess.FlushToDisk(file);
            return;
        }

        Check(SyncDescriptor((int)file.DangerousGetHandle()));
        GC.KeepAlive(file);
    }

    /// <summary>Windows has no such call: NTFS logs names in order, and writes its log when a file is flushed.</summary>
    public static void SyncFolder(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var folder = OpenFolder(path);
        if (folder == 0)
        {
            // A folder that may be entered but not listed cannot be synced by this user at all.
            Check(Marshal.GetLastPInvokeError() is var refusal && refusal is AccessDenied or NotPermitted ? 0 : refusal);
            return;
        }

        var error = SyncDescriptor(DescriptorOf(folder));
        _ = CloseFolder(folder);
        Check(error == BadDescriptor ? 0 : error);
    }

    /// <summary>Renames a file or a folder in one step. Unlike .NET's move, it never falls back on copying.</summary>
    public static void Rename(string from, string to)
    {
        if (!OperatingSystem.IsWindows())
        {
            Check(RenameEntry(from, to) == 0 ? 0 : Marshal.GetLastPInvokeError());
        }
        else if (!MoveFile(Extended(from), Extended(to), WriteThrough | (Directory.Exists(from) ? 0 : ReplaceExisting)))
        {
            throw new IOException(Marshal.GetLastPInvokeErrorMessage(), Marshal.GetHRForLastWin32Error());
        }
    }

    /// <summary>Why a file or folder is read-only, or null if it is not, or is missing.</summary>
    public static Exception? WriteRefusal(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return new FileInfo(path) is { Exists: true, IsReadOnly: true } ? new UnauthorizedAccessException() : null;
        }

        var error = Access(path, MayWrite) == 0 ? 0 : Marshal.GetLastPInvokeError();
        return error is NotPermitted or AccessDenied or ReadOnlyFileSystem ? ErrorOf(error) : null;
    }

    private static int SyncDescriptor(int descriptor)
    {
        // On macOS fsync stops at the drive's cache. It is the fallback only where the file system has nothing better.
        var error = OperatingSystem.IsMacOS() ? Uninterrupted(() => Control(descriptor, FullSync)) : NotSupported;
        if (CannotSync(error))
        {
            error = Uninterrupted(() => FileSync(descriptor));
        }

        return CannotSync(error) ? 0 : error;
    }

    // Pipes, devices and some network folders have nothing to sync.
    private static bool CannotSync(int error) => error is Invalid or NotATerminal || error == NotSupported;

    private static int Uninterrupted(Func<int> call)
    {
        int error;
        do
        {
            error = call() == -1 ? Marshal.GetLastPInvokeError() : 0;
        }
        while (error == Interrupted);
        return error;
    }

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw ErrorOf(error);
        }
    }

    private static IOException ErrorOf(int error) => new(Marshal.GetPInvokeErrorMessage(error), error);

    // The form that lifts Windows' limit of 260 characters.
    private static string Extended(string path) => Path.GetFullPath(path) switch
    {
        ['\\', '\\', '?' or '.', ..] and var device => device,
        ['\\', '\\', .. var share] => $@"\\?\UNC\{share}",
        var local => $@"\\?\{local}",
    };

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FileSync(int descriptor);

    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static partial int Control(int descriptor, int command);

    [LibraryImport("libc", EntryPoint = "opendir", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint OpenFolder(string path);

    [LibraryImport("libc", EntryPoint = "dirfd")]
    private static partial int DescriptorOf(nint folder);

    [LibraryImport("libc", EntryPoint = "closedir")]
    private static partial int CloseFolder(nint folder);

    [LibraryImport("libc", EntryPoint = "rename", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int RenameEntry(string from, string to);

    [LibraryImport("libc", EntryPoint = "access", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Access(string path, int mode);

    [LibraryImport("kernel32", EntryPoint = "MoveFileExW", SetLastError = true, StringMarshalling = StringMarshalling.Utf16)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool MoveFile(string from, string to, int flags);
}
