using System.Text;
using System.Text.Json;
using Seine.Robots;
using Seine.Urls;

namespace Seine.Tests.Robots;

public sealed class RobotsConformanceTests
{
    [Fact]
    public void All_378_standard_cases_of_googles_suite_hold()
    {
        var cases = File.ReadLines(TestData.PathOf("robots/spec-cases.jsonl"))
            .Select(line => JsonElement.Parse(line))
            .Where(test => test.GetProperty("kind").ValueEquals("standard"))
            .ToList();

        Assert.All(cases, test =>
        {
            // Two cases hand over a URL that nobody has percent-encoded. Parsing would encode it.
            var text = test.GetProperty("url").GetString()!;
            var url = Ascii.IsValid(text) ? WebUrl.Parse(text) : WebUrl.FromHref(text);
            var rules =
                RobotsParser.Parse(test.GetProperty("robots").GetBytesFromBase64(), test.GetProperty("agent").GetString()!);
            Assert.True(
                test.GetProperty("allowed").GetBoolean() == rules.RuleAgainst(url) is null, $"{text} {rules.RuleAgainst(url)}");
        });
        Assert.Equal(378, cases.Count);
    }
}
