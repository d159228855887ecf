using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Duplicates;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Text;
using Seine.Testing;

namespace Seine.Bench.Duplicates;

internal sealed class BandsBenchmark : IBenchmark
{
    private static readonly int Keys = new Sketcher().Bands.Count;

    public string Name => "bands";

    public string Summary => "A crawl's band index alone, as it grows to a million texts: look-ups, inserts and commits";

    public Task<bool> RunAsync(string[] arguments)
    {
        using var folder = new TempFolder();
        using var catalog = CatalogWriter.Open(folder["crawl"], FeatureList.Schema, TimeProvider.System);
        var (bands, spent, texts) = (new StoredBands(catalog.Database), TimeSpan.Zero, 0);
        foreach (var size in new[] { 100_000, 1_000_000 })
        {
            spent += SimulatedCrawl.CpuTimeOf(() =>
            {
                foreach (var batch in Enumerable.Range(texts + 1, size - texts).Chunk(SimulatedCrawl.Batch))
                {
                    Array.ForEach(batch, text => Add(bands, text));
                    bands.Save();
                    catalog.Commit();
                }
            });
            texts = size;
            var loading = SimulatedCrawl.CpuTimeOf(() => bands = new StoredBands(catalog.Database));
            Console.WriteLine(
                $"{size,9:N0} texts: {spent.TotalMicroseconds / size:0.0} µs of CPU each, "
                + $"{GC.GetTotalMemory(forceFullCollection: true) >> 20} MiB held, "
                + $"loaded again in {loading.TotalSeconds:0.00} s");
        }

        var checks = new Checks();
        checks.That(
            Enumerable.Range(1, 1_000).All(i => bands.Bucket(KeyOf(i * 1_000, i % Keys)).Contains(i * 1_000)),
            "a sample of the texts is found under their keys after loading");
        return Task.FromResult(checks.AllHeld);
    }

    private static ulong KeyOf(long text, int band) => Mixing.Scramble((ulong)text, band);

    private static void Add(StoredBands bands, long text)
    {
        for (var band = 0; band < Keys; band++)
        {
            _ = bands.Bucket(KeyOf(text, band));
            bands.Add(KeyOf(text, band), text);
        }
    }
}
