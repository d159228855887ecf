namespace Seine.Storage;

/// <summary>One wording for a disk that refuses a write, whichever file met it first.</summary>
internal static class DiskFault
{
    private const string WayOut = "Nothing that was saved is lost: make room, then run the same command again.";

    public static SeineException Full(string path, Exception? cause = null) =>
        new($"The disk that holds {path} is full. {WayOut}", cause);

    public static SeineException Failed(string path, string detail, Exception? cause = null) =>
        new($"{path} could not be written ({detail}); the disk may be full. {WayOut}", cause);

    /// <summary>A file that outgrows the system's limit is reported by .NET as a bad argument.</summary>
    public static bool IsOne(Exception error) => error is IOException or ArgumentOutOfRangeException;

    public static SeineException Of(string path, Exception cause) => cause switch
    {
        // ENOSPC, and Windows' ERROR_DISK_FULL.
        { HResult: 28 or unchecked((int)0x80070070) } => Full(path, cause),
        ArgumentOutOfRangeException => Failed(path, "it reached the limit on a file's size", cause),
        _ => Failed(path, cause.Message, cause),
    };
}
