namespace Seine.Disks;

/// <summary>One wording for a disk that refuses a write, whichever file met it first.</summary>
internal static class DiskFault
{
    // Each pair is the errno of Linux and macOS, and Windows' HRESULT.
    private const int NoSpace = 28, DiskFull = unchecked((int)0x80070070);
    private const int InputOutput = 5, DeviceError = unchecked((int)0x8007045D);
    private const int ReadOnlyFileSystem = 30, WriteProtected = unchecked((int)0x80070013);
    private const int NotPermitted = 1;
    private const int AccessDenied = 13;

    private const string Safe = "Nothing that was saved is lost";
    private const string WayOut = $"{Safe}: make room, then run the same command again.";

    public static SeineException Full(string path, Exception? cause = null) =>
        new($"The disk that holds {path} is full. {WayOut}", cause);

    public static SeineException Failed(string path, string detail, Exception? cause = null) =>
        new($"{path} could not be written ({detail}); the disk may be full. {WayOut}", cause);

    /// <summary>A file that outgrows the system's limit is reported by .NET as a bad argument.</summary>
    public static bool IsOne(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>The disk is full or failing, so the path that was given is not at fault.</summary>
    public static bool IsOfTheDisk(Exception error) => error.HResult is NoSpace or DiskFull or InputOutput or DeviceError;

    public static SeineException Of(string path, Exception cause) => cause switch
    {
        { HResult: NoSpace or DiskFull } => Full(path, cause),
        { HResult: InputOutput or DeviceError } => new(
            $"The disk that holds {path} gave an input/output error. {Safe}: check the disk, then run the same command again.",
            cause),
        { HResult: ReadOnlyFileSystem or WriteProtected } => new(
            $"{path} cannot be written: its file system is read-only. Work on a copy, or mount it for writing.", cause),
        UnauthorizedAccessException or { HResult: NotPermitted or AccessDenied } => new(
            $"{path} cannot be written: it or its folder is read-only for this user. Change the permissions, or work on a copy.",
            cause),
        ArgumentOutOfRangeException => Failed(path, "it reached the limit on a file's size", cause),
        _ => Failed(path, cause.Message, cause),
    };

    /// <summary>Runs a step that changes the path, and words its failure.</summary>
    public static void Guard(string path, Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (IsOne(error))
        {
            throw Of(path, error);
        }
    }
}
