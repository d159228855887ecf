using Seine.Copies;
using Seine.Similarity.Copies;
using Seine.Storage;

namespace Seine.Tests.Copies;

public sealed class PostingIndexTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(60)]
    [InlineData(5_000)]
    public void Blocks_answer_as_a_sorted_list_would_while_texts_come_and_go(int keyCount)
    {
        using var folder = new TempFolder();
        using var database = Database.OpenToWrite(folder["registry"], CopyRegistry.Format);
        using var transaction = database.Begin();
        var (index, random, all) = (new PostingIndex(database), new Random(keyCount), new List<Posting>());
        long[] keys = [0, (1L << 47) - 1, .. Enumerable.Range(2, keyCount - 2).Select(_ => random.NextInt64(1L << 47))];
        for (var round = 0; round < 30; round++)
        {
            var added = Enumerable.Range(100 * round, random.Next(100))
                .SelectMany(text => random.GetItems(keys, 20).Distinct().Select(key => new Posting(key, text, random.Next())))
                .ToList();
            all = [.. all.Concat(added).Order()];
            index.Add(added);

            var gone = random.Next(100 * round);
            index.Remove(all.FindAll(posting => Math.Abs(posting.Text - gone) < 30));
            all.RemoveAll(posting => Math.Abs(posting.Text - gone) < 30);

            var (key, limit) = (keys[random.Next(keys.Length)], random.Next(1, 200));
            Assert.Equal(all.Where(posting => posting.Key == key).Take(limit), index.Read(key, key, limit));
        }

        Assert.Equal(all, index.Read(0, long.MaxValue, int.MaxValue));
    }
}
