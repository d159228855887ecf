using Microsoft.Win32.SafeHandles;
using Seine.Disks;

namespace Seine.Catalog;

/// <summary>One process at a time writes to a crawl folder. The system lets go of the lock when its holder dies.</summary>
internal static class FolderLock
{
    private const int Tries = 6;

    public static SafeFileHandle Take(FolderLayout folder)
    {
        for (var tried = 1; ; tried++)
        {
            try
            {
                return File.OpenHandle(folder.Lock, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (Exception e) when (DiskFault.IsOne(e) && !IsConflict(e))
            {
                throw DiskFault.Of(folder.Root, e);
            }
            catch (IOException e) when (tried == Tries)
            {
                throw new InputException(
                    $"{folder.Root} is in use by another Seine process. Wait for it, stop it, or name another folder.", e);
            }
            catch (IOException)
            {
                // A reader holds it for an instant, to see whether a crawl is running.
                Thread.Sleep(50);
            }
        }
    }

    public static bool IsHeld(FolderLayout folder)
    {
        try
        {
            File.OpenHandle(folder.Lock, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (Exception e) when (DiskFault.IsOne(e))
        {
            return IsConflict(e);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and Windows' ERROR_SHARING_VIOLATION.
    private static bool IsConflict(Exception error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
