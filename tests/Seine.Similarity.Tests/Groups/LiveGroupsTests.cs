using Seine.Similarity.Fingerprints;
using Seine.Similarity.Groups;
using static Seine.Similarity.Tests.Collections;

namespace Seine.Similarity.Tests.Groups;

public sealed class LiveGroupsTests
{
    private readonly LiveGroups groups = new();

    [Fact]
    public void A_changed_page_stays_with_its_winner_until_it_has_left()
    {
        groups.Update(1, Run(0, 104));
        groups.Update(2, Run(500, 104));
        Assert.Equal(new Resemblance(1, 1), groups.Update(3, Run(0, 104)));
        Assert.Equal(new Resemblance(1, 0.9), groups.Update(3, Run(0, 94)));
        Assert.Equal(new Resemblance(2, 1), groups.Update(3, Run(500, 104)));
        Assert.Null(groups.Update(3, Run(900, 104)));
    }

    [Fact]
    public void A_group_splits_when_the_winner_that_held_it_together_dies()
    {
        Add(Run(8, 104), Run(0, 104), Run(16, 104), Run(1, 104));
        Assert.Equal([0, 0, 0, 0], WinnersOf(4));
        groups.Remove(0);
        Assert.Equal([0, 1, 2, 1], WinnersOf(4));
    }

    [Fact]
    public void A_winner_that_changes_leaves_its_members_to_the_best_of_them_or_takes_them_along()
    {
        Add(Run(0, 104), Run(16, 104), Run(15, 104), Run(500, 104), Run(501, 104), Run(502, 104));
        groups.Update(3, Run(900, 104));
        Assert.Equal([0, 1, 1, 3, 4, 4], WinnersOf(6));
        groups.Update(1, Run(8, 104));
        groups.Update(2, Run(7, 104));
        Assert.Equal([0, 0, 0, 3, 4, 4], WinnersOf(6));
    }

    [Fact]
    public void A_redirect_follows_its_target_and_a_loop_leads_nowhere()
    {
        Add(Run(0, 104), Run(500, 104), Run(900, 104));
        groups.Redirect(2, 3);
        groups.Redirect(3, 1);
        Assert.Equal([0, 1, 1, 1], WinnersOf(4));
        groups.Update(1, Run(0, 104));
        Assert.Equal([0, 0, 0, 0], WinnersOf(4));
        groups.Redirect(1, 2);
        Assert.Equal([0, 1, 2, 3], WinnersOf(4));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Whatever_happened_on_the_way_settled_groups_are_those_of_the_present_texts(int seed)
    {
        var (random, pool, texts) = (new Random(seed), Mixed(seed), Enumerable.Repeat("", 300).ToArray());
        for (var step = 1; step <= 900; step++)
        {
            var page = random.Next(texts.Length);
            groups.Update(page, texts[page] = pool[random.Next(pool.Count)]);
            if (random.Next(8) == 0)
            {
                groups.Remove(page = random.Next(texts.Length));
                texts[page] = "";
            }

            if (step % 300 == 0)
            {
                AssertEachDuplicateResemblesAWinner(texts);
                groups.Settle(TestContext.Current.CancellationToken);
                Assert.Equal(Winners(texts), WinnersOf(texts.Length));
            }
        }
    }

    [Fact]
    public void Settling_loads_only_the_pages_that_have_candidates()
    {
        var (sketcher, loaded) = (new Sketcher(), new SortedSet<int>());
        foreach (var page in Enumerable.Range(0, 200).Reverse())
        {
            var text = Run(page % 199 * 1000, 50);
            groups.Update(page, sketcher.Restore(sketcher.Sketch(text).Bytes, () =>
            {
                loaded.Add(page);
                return text;
            }));
        }

        groups.Settle(TestContext.Current.CancellationToken);
        Assert.Equal([0, 199], loaded);
        Assert.Equal([199], groups.MembersOf(0));
    }

    private void AssertEachDuplicateResemblesAWinner(string[] texts) => Assert.All(texts, (text, page) =>
    {
        if (groups.DuplicateOf(page) is var (winner, similarity))
        {
            Assert.Null(groups.DuplicateOf(winner));
            Assert.Equal(new ShingleSet(text).Jaccard(new ShingleSet(texts[winner])), similarity);
            Assert.InRange(similarity, 0.8, 1);
        }
    });

    private void Add(params string[] texts)
    {
        foreach (var (page, text) in texts.Index())
        {
            groups.Update(page, text);
        }
    }

    private int[] WinnersOf(int pages) =>
        [.. Enumerable.Range(0, pages).Select(page => (int)(groups.DuplicateOf(page)?.Winner ?? page))];
}
