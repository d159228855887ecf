using System.Text;
using CsCheck;
using Seine.Diffs;
using Seine.Parsing;
using Seine.Urls;

namespace Seine.Tests.Diffs;

public sealed class DiffTests
{
    private const string Story =
        "The harbour board met on Monday and agreed to dredge the channel before the winter storms arrive.";

    private static readonly DateTimeOffset Now = new(2026, 3, 9, 10, 0, 0, TimeSpan.Zero);

    [Fact]
    public void The_parts_spell_out_both_texts()
    {
        string[] pieces = ["a", "b", " ", " ", "\n", "1.5", "語", "😀", ","];
        var text = Gen.Int[0, pieces.Length - 1].Array[0, 30].Select(picks => string.Concat(picks.Select(pick => pieces[pick])));
        Gen.Select(text, text).Sample((string before, string after) =>
        {
            var parts = WordDiff.Of(before, after);
            string Without(DiffKind kind) => string.Concat(parts.Where(part => part.Kind != kind).Select(part => part.Text));
            Assert.Equal((before, after), (Without(DiffKind.Added), Without(DiffKind.Removed)));
        });
    }

    [Theory]
    [InlineData("It costs 9.99 now.", "It costs 8.99 now.", "It costs [-9.99-]{+8.99+} now.")]
    [InlineData("a big red car", "a small blue car", "a [-big red-]{+small blue+} car")]
    [InlineData("今日は晴れ", "今日は雨れ", "今日は[-晴-]{+雨+}れ")]
    public void Changes_are_whole_words(string before, string after, string marked) =>
        Assert.Equal(marked, WordDiff.Of(before, after).Marked());

    [Fact]
    public void Two_long_texts_with_nothing_in_common_are_replaced_whole()
    {
        static string Text(char letter) => string.Join(' ', Enumerable.Range(0, 100_000).Select(i => $"{letter}{i}"));

        Assert.Equal(2, WordDiff.Of(Text('a'), Text('b')).Count);
    }

    [Theory]
    [InlineData("Generated at 10:00:01", "Generated at 11:30:59")]
    [InlineData("2024-01-01 10:00:00", "2024-01-02 11:00:07")]
    [InlineData("Acme Ltd | 2024-01-01T10:00:00Z", "Acme Ltd | 2024-01-02T11:00:07Z")]
    [InlineData("Stand: 08.03.2026 09:15", "Stand: 09.03.2026 11:00")]
    [InlineData("Sunday, 8 March 2026", "Monday, 9 March 2026")]
    [InlineData("Sun, 08 Mar 2026 09:15:00 GMT", "Mon, 09 Mar 2026 10:00:00 GMT")]
    [InlineData(
        "This page took a while and was rendered in 0.031 seconds", "This page took a while and was rendered in 0.27 seconds")]
    [InlineData("Request ID: 9f8a7c6b5d4e3f21", "Request ID: 0a1b2c3d4e5f6a7b")]
    [InlineData("token Zk3jH8sLq0Pw9XyB", "token p0Lm4NcV7rTy2QaZ")]
    [InlineData("550e8400-e29b-41d4-a716-446655440000", "6ba7b810-9dad-11d1-80b4-00c04fd430c8")]
    [InlineData("1773050400", "1773050461")]
    [InlineData("Posted 3 minutes ago", "Posted 2 hours ago")]
    [InlineData("Ad: Buy shoes", "Ad: Cheap flights to anywhere")]
    public void A_stamp_a_token_or_an_advert_in_an_unmarked_footer_is_noise(string before, string after) =>
        Assert.True(Noise.IsAllThatDiffers(MainText(before), MainText(after), Now));

    [Theory]
    [InlineData("The vote was close", "The vote was clear")]
    [InlineData("Price: 10", "Price: 12")]
    [InlineData("Doors open at 10:30", "Doors open at 11:30")]
    [InlineData("Deadline: 2026-05-01 17:00", "Deadline: 2026-05-02 17:00")]
    [InlineData("Open on Monday", "Open on Friday")]
    [InlineData("Version 1.2.3", "Version 1.2.4")]
    [InlineData("SHA256: 9f8a7c6b5d4e3f21", "SHA256: 0a1b2c3d4e5f6a7b")]
    [InlineData("Call 55501234", "Call 55509876")]
    [InlineData("Use pg_stat_activity2", "Use pg_stat_activity3")]
    [InlineData("It was built in 1923", "It was built in 1932")]
    [InlineData("Dinner is served at 7", "Dinner is served at 8")]
    [InlineData("The winner crossed the line after exactly 2:04:31 of running",
        "The winner crossed the line after exactly 2:04:13 of running")]
    [InlineData("The mill closed 5 months ago, the owner said today", "The mill closed 6 months ago, the owner said today")]
    public void One_word_in_the_last_line_is_an_edit(string before, string after) =>
        Assert.False(Noise.IsAllThatDiffers(MainText(before), MainText(after), Now));

    private static string MainText(string lastLine) => PageParser.Parse(
        WebUrl.Parse("http://a.test/"), "text/html",
        Encoding.UTF8.GetBytes($"<meta charset=utf-8><h1>News</h1><p>{Story}<p>{Story}<p>{lastLine}"),
        ParseOptions.Default).Text;
}
