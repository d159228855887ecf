using System.Globalization;
using System.Runtime.Intrinsics;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Text;
using Seine.Testing;

namespace Seine.Bench.Duplicates;

internal sealed class FingerprintsBenchmark : IBenchmark
{
    private const int Rounds = 15;

    private static readonly (string Name, Action<string, Kernel> Make, int OverScalar, int OverPeer)[] Fingerprints =
        [("SimHash-64", SimHashOf, 5, 25), ("MinHash-128", MinHashOf, 6, 12)];

    private static readonly (string Name, Kernel Kernel)[] Kernels = new[]
    {
        ("scalar", Kernel.Scalar), ("128 bits", Kernel.Bits128), ("256 bits", Kernel.Bits256), ("512 bits", Kernel.Bits512),
    }[..(Vector512.IsHardwareAccelerated ? 4 : Vector256.IsHardwareAccelerated ? 3 : 2)];

    public string Name => "fingerprints";

    public string Summary => "SimHash and MinHash on one core, beside the scalar reference and Debian's simhash";

    public async Task<bool> RunAsync(string[] arguments)
    {
        // About 10 KB each, as a page's main text is.
        string[] pages = [.. Collections.News().Chunk(12).Select(stories => string.Join('\n', stories))];
        var megabytes = pages.Sum(page => page.Length) / 1e6;
        await Command.OutputAsync(Command.Need, "simhash");
        using var folder = new TempFolder();
        foreach (var (i, page) in pages.Index())
        {
            await File.WriteAllTextAsync(folder[$"{i}.txt"], page);
        }

        // The runs take turns and each keeps its best, so that a busy moment favours none.
        var (peer, rates) = (0.0, new double[Fingerprints.Length, Kernels.Length]);
        for (var round = 0; round < Rounds; round++)
        {
            peer = Math.Max(peer, megabytes / await PeerSecondsAsync(folder.Path));
            foreach (var (f, k) in Fingerprints.SelectMany((_, f) => Kernels.Select((_, k) => (f, k))))
            {
                var start = Environment.CpuUsage.TotalTime;
                Array.ForEach(pages, page => Fingerprints[f].Make(page, Kernels[k].Kernel));
                rates[f, k] = Math.Max(rates[f, k], megabytes / (Environment.CpuUsage.TotalTime - start).TotalSeconds);
            }
        }

        Console.WriteLine($"{megabytes:0.0} MB of English in {pages.Length:N0} texts. Debian's simhash -w: {peer:0} MB/s");
        var held = true;
        foreach (var (f, k) in Fingerprints.SelectMany((_, f) => Kernels.Select((_, k) => (f, k))))
        {
            var (overScalar, overPeer) = (rates[f, k] / rates[f, 0], rates[f, k] / peer);
            Console.WriteLine($"{Fingerprints[f].Name,-12} {Kernels[k].Name,-9}{rates[f, k],6:0} MB/s "
                + $"{overScalar,5:0.0}x scalar {overPeer,5:0.0}x simhash");
            held &= Kernels[k].Kernel != Kernel.Bits256 || overScalar >= Fingerprints[f].OverScalar;
            held &= Kernels[k].Kernel != Kernel.Fastest || overPeer >= Fingerprints[f].OverPeer;
        }

        return held;
    }

    private static void SimHashOf(string text, Kernel kernel)
    {
        using var words = new Words(text, scalar: kernel == Kernel.Scalar);
        SimHash.Vote(words.Hashes, kernel);
    }

    private static void MinHashOf(string text, Kernel kernel)
    {
        using var words = new Words(text, scalar: kernel == Kernel.Scalar);
        MinHash.Sign(Shingles.Replace(words.Hashes, Shingles.DefaultWidth), stackalloc ushort[MinHash.Length], kernel);
    }

    // User time alone, so that the peer is not charged for its files.
    private static async Task<double> PeerSecondsAsync(string folder) => double.Parse(
        await Command.OutputAsync("bash", "-c", """cd "$0"; TIMEFORMAT=%U; { time simhash -w *.txt; } 2>&1""", folder),
        CultureInfo.InvariantCulture);
}
