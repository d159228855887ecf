using Microsoft.Extensions.Time.Testing;
using Seine.Copies;
using Seine.Similarity.Copies;
using Seine.Storage;

namespace Seine.Tests.Copies;

public sealed class CopyRegistryTests : IDisposable
{
    private static readonly string First = Gibberish.Of(1, 10);
    private static readonly string Second = Gibberish.Of(2, 10);

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider time = new();
    private readonly CopyRegistry registry;

    public CopyRegistryTests() => registry = CopyRegistry.Open(folder["registry"], time);

    [Fact]
    public void Registering_again_replaces_even_within_one_batch()
    {
        registry.Register([new("a", First)]);
        registry.Register([new("a", Gibberish.Of(3, 10)), new("a", Second)]);

        Assert.Empty(Sources(First + Gibberish.Of(3, 10)));
        Assert.Equal(["a"], Sources(Second));
    }

    [Fact]
    public void A_text_stays_until_its_last_document_goes_and_then_leaves_nothing()
    {
        registry.Register([new("a", First), new("b", First)]);

        registry.Remove(registry.Find("a"));
        Assert.Equal(["b"], Sources(First[..300]));
        registry.Remove(registry.Find("b"));

        using var database = Database.OpenToRead(folder["registry"], CopyRegistry.Format);
        Assert.Equal(0, database.Number("SELECT (SELECT count(*) FROM postings) + (SELECT count(*) FROM texts)"));
    }

    [Fact]
    public void An_owner_has_a_collection_and_a_check_can_keep_to_some()
    {
        registry.Register([new("a", First)]);
        registry.Register([new("a", First)], new() { Owner = "ann" });

        Assert.Equal([("ann", "ann"), ("public", null)],
            registry.Check(First).Select(match => (match.Source.Collection, match.Source.Owner)));
        Assert.Equal("ann", Assert.Single(registry.Check(First, collections: ["ann"])).Source.Owner);
    }

    [Fact]
    public void A_document_is_forgotten_at_its_age()
    {
        registry.Register([new("a", First)], new() { ExpireAfter = TimeSpan.FromDays(7) });

        time.Advance(TimeSpan.FromDays(6));
        Assert.Equal(["a"], Sources(First));
        time.Advance(TimeSpan.FromDays(1));
        Assert.Empty(Sources(First));
        Assert.Empty(registry.List());
    }

    [Fact]
    public void Boilerplate_of_more_documents_than_a_lookup_reads_is_still_known()
    {
        registry.Register(
            Enumerable.Range(10, 200).Select(seed => new CopyDocument($"{seed}", $"{Gibberish.Of(seed, 3)} {First}")));

        Assert.Empty(Sources($"{Second} {First}"));
        Assert.Equal(["205"], Sources($"{Second} {First} {Gibberish.Of(205, 3)}"));
    }

    [Fact]
    public void A_text_of_only_common_words_is_found_by_its_double()
    {
        registry.Register([new("a", "To be, or not to be")]);

        Assert.Equal(CopyVerdict.Exact, Assert.Single(registry.Check("to be or not to be?")).Evidence.Verdict);
        Assert.Empty(Sources(""));
    }

    [Fact]
    public void Threads_may_check_while_another_registers()
    {
        Parallel.For(0, 24, seed =>
        {
            registry.Register([new($"{seed}", Gibberish.Of(seed, 10))]);
            Assert.Equal([$"{seed}"], Sources(Gibberish.Edit(Gibberish.Of(seed, 10), new Random(seed).Shuffle)));
        });
    }

    [Fact]
    public void A_text_that_is_empty_or_too_long_is_refused()
    {
        Assert.Contains("empty", Assert.Throws<InputException>(() => registry.Register([new("a", " … ")])).Message);
        Assert.Contains(
            "limit", Assert.Throws<InputException>(() => registry.Check(new string('a', CopyDocument.MaxLength + 1))).Message);
    }

    public void Dispose()
    {
        registry.Dispose();
        folder.Dispose();
    }

    private IEnumerable<string> Sources(string text) => registry.Check(text).Select(match => match.Source.Id);
}
