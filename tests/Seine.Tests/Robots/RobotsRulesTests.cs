using System.Text;
using System.Text.RegularExpressions;
using Seine.Robots;
using Seine.Urls;

namespace Seine.Tests.Robots;

public sealed class RobotsRulesTests
{
    [Theory]
    [InlineData("User-agent: *\nDisallow: /a # why", "/a/b", "Disallow: /a")]
    [InlineData("User-agent: seine/2.0\nDisallow: /a", "/a", "Disallow: /a")]
    [InlineData("User-agent: Seine-News\nDisallow: /a", "/a", null)]
    [InlineData("User-agent: *\nDisallow: /\nUser-agent: Seine\nDisallow:", "/a", null)]
    [InlineData("User agent : *\nDissallow /a:b", "/a:b", "Disallow: /a:b")]
    [InlineData("User-agent: *\nDisallow: /%7ejoe", "/~joe", "Disallow: /%7ejoe")]
    [InlineData("User-agent: *\nDisallow: /~joe", "/%7Ejoe", "Disallow: /~joe")]
    [InlineData("User-agent: *\nDisallow: /a%2Fb", "/a/b", null)]
    [InlineData("User-agent: *\nDisallow: /ツ", "/%e3%83%84", "Disallow: /%E3%83%84")]
    [InlineData("User-agent: *\nDisallow: /\nAllow: /ツ x", "/ツ x", null)]
    [InlineData("User-agent: *\nDisallow: /a-%2A-%24", "/a-*-$", "Disallow: /a-%2A-%24")]
    [InlineData("User-agent: *\nDisallow: /*%", "/a b", "Disallow: /*%")]
    public void The_rule_against_a_url_is_named(string robots, string target, string? rule) =>
        Assert.Equal(rule, Parse(robots).RuleAgainst(Url(target)));

    [Theory]
    [InlineData("User-agent: *\nCrawl-delay: 0,5 seconds", 0.5)]
    [InlineData("User-agent: *\nCrawl-delay: 9\nDisallow:\nUser-agent: Seine\nCrawl-delay: 2\nCrawl-delay: 1", 2.0)]
    [InlineData("User-agent: other\nCrawl-delay: 9\n\nUser-agent: *\nDisallow: /a", null)]
    [InlineData("User-agent: *\nCrawl-delay: -1\nCrawl-delay: NaN", null)]
    [InlineData("User-agent: *\nCrawl-delay: 99999999999999999999999", 365 * 86400.0)]
    public void The_crawl_delay_is_the_one_meant_for_this_crawler(string robots, double? seconds) =>
        Assert.Equal(seconds, Parse(robots).CrawlDelay?.TotalSeconds);

    [Fact]
    public void A_user_agent_with_a_digit_in_its_name_obeys_the_group_that_names_it() => Assert.NotNull(
        RobotsRules.Parse("User-agent: MyBot2\nDisallow: /"u8, RobotsParser.TokenOf("mybot2/1.0 (me)")).RuleAgainst(Url("/")));

    [Fact]
    public void Sitemap_lines_count_in_any_group_and_once_each() => Assert.Equal(
        ["https://a.test/1.xml", "/2.xml"],
        Parse("Sitemap: https://a.test/1.xml\nUser-agent: x\nsitemap : /2.xml\nSitemap:\nSitemap: /2.xml").Sitemaps);

    [Fact]
    public void A_file_saved_as_utf16_is_obeyed()
    {
        foreach (var encoding in new[] { Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            Assert.NotNull(
                RobotsRules.Parse(encoding.GetBytes("\uFEFFUser-agent: *\r\nDisallow: /a"), "Seine").RuleAgainst(Url("/a")));
        }
    }

    [Fact]
    public void The_line_that_the_size_limit_cuts_is_ignored()
    {
        var rules =
            Parse("User-agent: *\nDisallow: /a\n#".PadRight(RobotsRules.MaxBytes - "\nDisallow: /".Length) + "\nDisallow: /b");

        Assert.NotNull(rules.RuleAgainst(Url("/a")));
        Assert.Null(rules.RuleAgainst(Url("/c")));
    }

    [Fact]
    public void Rules_built_to_be_slow_refuse_a_long_url_and_still_judge_a_short_one()
    {
        var rules = Parse("User-agent: *\n" + string.Concat(Enumerable.Range(0, 20_000).Select(n => $"Disallow: /*a*a*b{n}\n")));

        Assert.Contains("too many", rules.RuleAgainst(Url("/" + new string('a', 8000))));
        Assert.Null(rules.RuleAgainst(Url("/aaa")));
    }

    [Fact]
    public void Any_pattern_matches_what_its_regular_expression_matches()
    {
        var random = new Random(2);
        for (var round = 0; round < 5_000; round++)
        {
            var (pattern, anchor) = ("/" + random.GetString("ab/**", random.Next(7)), random.Next(2) == 0 ? "$" : "");
            var target = "/" + random.GetString("aab/", random.Next(8));

            var rule = Parse($"User-agent: *\nDisallow: {pattern}{anchor}").RuleAgainst(Url(target));

            Assert.True(
                Regex.IsMatch(target, $"^{pattern.Replace("*", ".*")}{anchor}") == rule is not null,
                $"{pattern}{anchor} {target}");
        }
    }

    [Fact]
    public void Any_damage_to_a_file_leaves_rules_that_can_be_asked()
    {
        var sound =
            "\uFEFFUser-agent: *\nCrawl-delay: 1.5\nDisallow: /a*%41$\nAllow: /é # x\r\nSitemap: /s\nDisallow: /"u8.ToArray();

        var verdicts = Damage.Of(sound, 10_000)
            .Select(body => RobotsRules.Parse(body, "Seine").RuleAgainst(Url("/a%41")) is null);

        Assert.Equal(2, verdicts.Distinct().Count());
    }

    private static RobotsRules Parse(string robots) => RobotsRules.Parse(Encoding.UTF8.GetBytes(robots), "Seine");

    private static WebUrl Url(string target) => WebUrl.Parse("https://a.test" + target);
}
