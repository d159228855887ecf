using Seine.Testing;

namespace Seine.Bench.Soak;

/// <summary>A scratch folder that is a tmpfs of its own where one may be mounted, so that it can really be filled.</summary>
internal sealed class SmallDisk : IAsyncDisposable
{
    private const string FullSize = "size=512m";

    private readonly TempFolder folder = new();

    public bool CanFill { get; private set; }

    public string Path => folder.Path;

    public long Used => CanFill && new DriveInfo(Path) is var drive ? drive.TotalSize - drive.TotalFreeSpace : 0;

    public static async Task<SmallDisk> MountAsync()
    {
        var disk = new SmallDisk();
        const string Mount = $"mount -t tmpfs -o {FullSize} soak \"$0\" || echo refused";
        disk.CanFill = await Command.OutputAsync("sh", "-c", Mount, disk.Path) == "";
        return disk;
    }

    public Task LeaveRoomForAsync(long bytes) => ResizeAsync($"size={Used + bytes}");

    public Task MakeRoomAsync() => ResizeAsync(FullSize);

    public async ValueTask DisposeAsync()
    {
        await (CanFill ? Command.OutputAsync("umount", Path) : Task.CompletedTask);
        folder.Dispose();
    }

    private Task ResizeAsync(string size) =>
        CanFill ? Command.OutputAsync("mount", "-o", $"remount,{size}", Path) : Task.CompletedTask;
}
