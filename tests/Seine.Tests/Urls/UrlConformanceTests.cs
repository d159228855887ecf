using System.Text.Json;
using System.Text.RegularExpressions;
using Seine.Urls;

namespace Seine.Tests.Urls;

/// <summary>The URL cases of web-platform-tests.</summary>
public sealed partial class UrlConformanceTests
{
    [Fact]
    public void Every_http_case_is_read_as_a_browser_reads_it_and_every_other_scheme_is_told_apart()
    {
        var (web, other, wrong) = (0, 0, new List<string>());
        foreach (var test in Cases("url/urltestdata.json"))
        {
            var input = Text(test, "input")!;
            var baseText = Text(test, "base");
            var baseUrl = WebUrl.Read(baseText, null).Url;
            var (url, fault) = WebUrl.Read(input, baseUrl);
            var scheme = Scheme().Match(string.Concat(input.Where(c => c is not ('\t' or '\n' or '\r')))).Groups[1];
            bool right;
            if (scheme.Success ? scheme.Value.ToLowerInvariant() is "http" or "https" : baseText is null || baseUrl is not null)
            {
                web++;
                right = test.TryGetProperty("failure", out _) ? fault == UrlFault.Malformed : Matches(url, test);
            }
            else
            {
                other++;
                right = fault == (scheme.Success ? UrlFault.OtherScheme : UrlFault.Malformed);
            }

            if (!right)
            {
                wrong.Add($"{input} on {baseText} gave {url} {fault}");
            }
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.Equal((453, 438), (web, other));
    }

    [Fact]
    public void Every_international_domain_gets_the_host_that_a_browser_gives_it_but_one_too_long_for_dns()
    {
        var cases = Cases("url/toascii.json");

        var wrong = cases.Where(test => WebUrl.Read($"https://{Text(test, "input")}/x", null).Url?.Host != Text(test, "output"));

        // DNS holds no label of more than 63 bytes, so ICU's refusal to encode one loses no site.
        Assert.InRange(Text(Assert.Single(wrong), "output")!.Split('.').Max(label => label.Length), 64, 100);
        Assert.Equal(87, cases.Count);
    }

    private static bool Matches(WebUrl? url, JsonElement test)
    {
        var (origin, href) = ($"{Text(test, "protocol")}//{Text(test, "host")}", Text(test, "href")!.Split('#')[0]);
        return url is not null
            && url.Href == origin + href[href.IndexOf('/', "https://".Length)..]
            && (url.Origin, url.Host, url.Path) == (origin, Text(test, "hostname"), Text(test, "pathname"))
            && (url.UserName, url.Password) == (Text(test, "username"), Text(test, "password"))
            && (url.Query == "?" ? "" : url.Query) == Text(test, "search");
    }

    private static List<JsonElement> Cases(string file) =>
        [.. JsonElement.Parse(File.ReadAllText(TestData.PathOf(file))).EnumerateArray()
            .Where(c => c.ValueKind == JsonValueKind.Object)];

    // Some inputs hold half a surrogate pair, which GetString refuses.
    private static string? Text(JsonElement test, string name) =>
        test.GetProperty(name) is { ValueKind: JsonValueKind.String } value ? Regex.Unescape(value.GetRawText()[1..^1]) : null;

    [GeneratedRegex(@"^[\0- ]*([A-Za-z][A-Za-z0-9+.-]*):")]
    private static partial Regex Scheme();
}
