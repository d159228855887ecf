using System.Text;
using System.Text.RegularExpressions;
using Seine.Technologies;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Tests.Technologies;

public sealed class RuleTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> notices = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_product_is_found_in_its_sample_with_its_version_and_no_other_system_is()
    {
        var products = RuleSet.BuiltIn.Products.ToList();
        Assert.Equal(products.Select(product => product.Name).Order(), Samples.All.Select(sample => sample[0]).Order());
        Assert.InRange(products.Count(IsSystem), 80, int.MaxValue);
        Assert.InRange(products.Count(product => product.Category is "server" or "cdn" or "framework"), 40, int.MaxValue);
        Assert.All(products.SelectMany(product => product.Implies), implied =>
            Assert.NotNull(RuleSet.BuiltIn.Named(implied.Name)));
        Assert.All(Samples.All, sample =>
        {
            var found = Detect(sample[2]).Products.FindAll(item => item.Weight > 0);
            Assert.Contains((sample[0], sample[1]), found.Select(item => (item.Product.Name, item.Version ?? "")));
            Assert.DoesNotContain(found, item => IsSystem(item.Product) && item.Product.Name != sample[0]);
        });
    }

    [Fact]
    public void Every_rule_can_be_met_by_a_response() =>
        Assert.All(RuleSet.BuiltIn.Products.SelectMany(product => product.Rules), rule =>
    {
        var text = $"{rule.Pattern}".TrimStart('^').Replace("{v}", "1.2")
            .Replace("*", rule.Place == ResponsePart.Tag ? " " : "x");
        var url = text.StartsWith("//", StringComparison.Ordinal) ? text : $"/a{text}";
        var response = rule.Place switch
        {
            ResponsePart.Header => text,
            ResponsePart.Cookie => $"Set-Cookie: {text.TrimEnd(':')}=1",
            ResponsePart.Generator => $"<meta name=generator content='{text}'>",
            ResponsePart.Meta => $"<meta name='{text.Split(':')[0]}' content='{text.Split(':')[1]}'>",
            ResponsePart.Asset or ResponsePart.Source => $"<script src='{url}'></script>",
            ResponsePart.Image => $"<img src='{url}'>",
            ResponsePart.Inline => $"<script>{text}</script>",
            ResponsePart.Comment => $"<!-- {text} -->",
            _ => $"{(text[0] == '<' ? "" : "<div ")}{text}{(text.Count(c => c == '"') % 2 == 1 ? "\"" : "")}>",
        };
        var alone = new Product(rule.Product.Name, "cms");
        alone.Rules.Add(new Rule(alone, rule.Place, rule.Pattern, Rule.Sure));
        Assert.True(Detect(response, new RuleSet([alone])).Products is [_], response);
    });

    [Theory]
    [InlineData("<img src='https://blog.other.test/wp-content/uploads/2020/01/cat.jpg'>")]
    [InlineData("<script src='https://other.test/wp-content/plugins/widget/embed.js'></script>")]
    [InlineData("<title>Drupal 10</title><p>Drupal uses <code>/sites/all/modules/</code> and jQuery.extend(Drupal.settings, 1).")]
    [InlineData("<a href='/wp-content/themes/x/'>Themes</a><pre>&lt;script src=\"/misc/drupal.js\"&gt;</pre>")]
    [InlineData("<script type='application/ld+json'>{\"articleBody\": \"jQuery.extend(Drupal.settings\"}</script>")]
    [InlineData("<meta name=description content='WordPress 6.4 is out'><meta name=generator content='Ghostscript 9.5'>")]
    [InlineData("<textarea><script src='/wp-includes/js/a.js'></script></textarea><!-- <script src='/misc/drupal.js'> -->")]
    public void Mentions_and_hot_links_are_no_evidence(string html) => Assert.Empty(Detect(html).Products);

    [Theory]
    [InlineData(
        "<link rel=stylesheet href=/wp-content/themes/astra/a.css><script src=/wp-content/plugins/akismet/a.js></script>"
        + "<script src=//other.test/wp-content/plugins/theirs/a.js></script>",
        "plugin akismet, theme astra")]
    [InlineData(
        "<style>@import url(\"/sites/all/modules/contrib/views/v.css?x\");\n@import url(/sites/all/themes/zen/z.css);</style>",
        "module views, theme zen")]
    [InlineData(
        """
        <script type="application/json" data-drupal-selector="drupal-settings-json">
        {"ajaxPageState":{"libraries":"core\/once,olivero\/base,webform\/form","theme":"olivero"}}</script>
        """,
        "theme olivero, module webform")]
    public void Modules_plugins_and_themes_are_listed(string html, string expected) =>
        Assert.Equal(expected, string.Join(", ", Detect(html).Extensions.Select(found => $"{found.Kind} {found.Name}")));

    [Fact]
    public void Real_pages_are_named_rightly_without_their_generator_tags()
    {
        var pages = ArticleSet.Read(TestData.PathOf(ArticleSet.File)).FindAll(page => page.DeclaredCms is not null);
        var right = pages.Count(page => page.DeclaredCms == Detector
            .Run(RuleSet.BuiltIn, WebUrl.Parse(page.Url), default, GeneratorTags.Strip(page.Html))
            .Products.Find(item => IsSystem(item.Product))?.Product.Name);

        Assert.InRange((double)right / pages.Count, 0.9, 1);
    }

    [Fact]
    public void A_users_rules_give_versions_confidence_and_relations()
    {
        var rules = Load("""
            {
              "Tern": {"cats": [1], "headers": {"X-Tern": "^v([\\d.]+)\\;version:\\1"}, "implies": "Gull", "excludes": "Auk"},
              "Gull": {"cats": [27], "js": {"gull": ""}},
              "Auk": {"html": "<b>"},
              "Skua": {"html": ["<b>half\\;confidence:50", "<i>half\\;confidence:50"], "requires": "Tern"},
              "Shag": {"scriptSrc": "shag(-pro)?(?!x)\\.js\\;version:\\1?Pro:Free", "cookies": {"shag": ""}, "url": "(["},
            }
            """);
        string Found(string response) =>
            string.Join(", ", Detect(response, rules).Products.Select(found => $"{found.Product.Name} {found.Version}".Trim()));

        Assert.Equal("Skua, Tern 2.1, Gull", Found("x-tern: v2.1\n<b>half <i>half"));
        Assert.Equal("Tern 2.1, Gull", Found("x-tern: v2.1\n<b>half"));
        Assert.Equal("Auk", Found("Not-X-Tern: v2.1\n<b>half <i>half"));
        Assert.Equal("Shag Pro", Found("<script src=/shag-pro.js></script>"));
        Assert.Equal("Shag Free", Found("<script src=/shag.js></script>"));
        Assert.Equal("Shag", Found("Set-Cookie: shag=1"));
        Assert.Contains("'url' of Shag is no regular expression", notices[0]);
    }

    /// <summary>Backtracking would take minutes on each of these, so the time limit would lose the match at the end.</summary>
    [Theory]
    [InlineData(@".+tern-([\\d.]+)\\.js")]
    [InlineData(@"(?:a+)+ tern-([\\d.]+)\\.js")]
    public void A_pattern_that_starts_with_a_run_of_anything_gets_through_a_long_script(string pattern)
    {
        var rules = Load($$$"""{"Tern": {"scripts": "{{{pattern}}}\\;version:\\1"}}""");
        var script = $"<script>tern-{new string('a', 400_000)}\naa tern-1.5.js</script>";

        Assert.Equal("1.5", Assert.Single(Detect(script, rules).Products).Version);
    }

    [Theory]
    [InlineData("{\n\"Tern\": ", "is not valid JSON at line 2")]
    [InlineData("[1, 2]", "holds no usable rule")]
    public void Unusable_rules_are_refused(string json, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(json)).Message);

    [Fact]
    public void The_prefilter_loses_no_match()
    {
        var random = new Random(1);
        string[] atoms = ["a", "b", "ab", "ba", "aab", ".", @"\.", @"\x61", "[ab]", "[])]", "|", "?", "*", "+", "{0,2}", "(",
            "(?:", "(?!", ")"];
        string Some(string[] from, int count) => string.Concat(random.GetItems(from, count));
        var tried = 0;
        for (var i = 0; i < 3_000; i++)
        {
            try
            {
                var regex = new Regex(Some(atoms, 6));
                var literals = RegexLiterals.Of($"{regex}");
                foreach (var text in Enumerable.Range(0, 20).Select(_ => Some(["a", "b", ".", "]"], 8))
                    .Where(text => regex.IsMatch(text)))
                {
                    tried += literals.Count;
                    Assert.True(literals is [] || literals.Exists(text.Contains), $"{regex} on {text}");
                }
            }
            catch (RegexParseException)
            {
                // Most random patterns have a bracket too many.
            }
        }

        Assert.InRange(tried, 100, int.MaxValue);
    }

    private static bool IsSystem(Product product) => product.Category is "cms" or "shop";

    /// <param name="response">Header lines, and then HTML from the first angle bracket.</param>
    private static Detection Detect(string response, RuleSet? rules = null)
    {
        var html = response.IndexOf('<') is >= 0 and var start ? response[start..] : "";
        var head = Encoding.UTF8.GetBytes($"HTTP/1.1 200 OK\r\n{response[..^html.Length].Trim()}\r\n\r\n");
        return Detector.Run(
            rules ?? RuleSet.BuiltIn, WebUrl.Parse("https://a.test/"), new MessageHead(head), Encoding.UTF8.GetBytes(html));
    }

    private RuleSet Load(string json)
    {
        File.WriteAllText(folder["t.json"], json);
        return new RuleSet(WappalyzerRules.Read(folder.Path, notices.Add));
    }
}
