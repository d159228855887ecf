using System.Diagnostics;
using Seine.Testing;

namespace Seine.Bench.PowerCuts;

/// <summary>Compiles disk-layer.c, and runs the command on top of it. Its folders lie in memory, where syncs are free.</summary>
internal sealed class DiskLayer : IDisposable
{
    private readonly string scratch = Directory.CreateDirectory($"/dev/shm/seine-{Path.GetRandomFileName()}").FullName;

    // Shared memory is often mounted so that nothing in it can be run.
    private readonly TempFolder built = new();
    private int folders;

    public DiskLayer()
    {
        var source = Path.Combine(Repository.Root, "bench", "Seine.Bench", "PowerCuts", "disk-layer.c");
        using var compiler = Process.Start("gcc", ["-shared", "-fPIC", "-Wall", "-o", built["layer.so"], source, "-ldl"]);
        compiler.WaitForExit();
        if (compiler.ExitCode != 0)
        {
            throw new InvalidOperationException($"gcc could not compile {source}.");
        }
    }

    public static string TraceOf(string root) => root + ".trace";

    /// <summary>A new folder that holds the image, for as long as the work takes.</summary>
    public async Task<T> InFolderAsync<T>(FolderImage image, Func<string, Task<T>> work)
    {
        var root = Path.Combine(scratch, $"{Interlocked.Increment(ref folders)}");
        image.WriteTo(root);
        try
        {
            return await work(root);
        }
        finally
        {
            Directory.Delete(root, recursive: true);
            File.Delete(TraceOf(root));
        }
    }

    /// <summary>Runs the command in the folder, and adds to that folder's trace.</summary>
    public async Task<SeineResult> RunAsync(string root, string[] arguments, Fault? fault = null)
    {
        using var seine = new SeineProcess(arguments, adjust: start =>
        {
            start.WorkingDirectory = root;
            start.Environment["LD_PRELOAD"] = built["layer.so"];
            start.Environment["DISK_LAYER_ROOT"] = root;
            start.Environment["DISK_LAYER_TRACE"] = TraceOf(root);
            start.Environment["DISK_LAYER_FAULT"] = fault is null ? "" : $"{fault.Call} {fault.Number} {(int)fault.Kind}";
        });
        return await seine.EndAsync();
    }

    public void Dispose()
    {
        Directory.Delete(scratch, recursive: true);
        built.Dispose();
    }
}
