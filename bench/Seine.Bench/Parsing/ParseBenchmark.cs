using System.Diagnostics;
using System.Globalization;
using System.Text;
using AngleSharp.Html;
using AngleSharp.Html.Parser;
using AngleSharp.Text;
using Seine.Bench.Crawling;
using Seine.Parsing;
using Seine.Testing;
using Seine.Urls;

namespace Seine.Bench.Parsing;

internal sealed class ParseBenchmark : IBenchmark
{
    private const int HostileSize = 32 << 20;

    private static readonly WebUrl Url = WebUrl.Parse("http://site.test/");

    private char[] characters = [];

    public string Name => "parse";

    public string Summary => "The whole parse of the OpenJDK manual beside AngleSharp, and the cost of hostile pages";

    public async Task<bool> RunAsync(string[] arguments)
    {
        if (arguments is ["hostile", var shape])
        {
            return ParseHostile(HostilePages.Shapes[int.Parse(shape, CultureInfo.InvariantCulture)]);
        }

        var pages = (await Manual.PagesAsync(Site.OpenJdk)).ToArray();
        var seine = Speed(pages, rounds: 4, html => PageParser.Parse(Url, "text/html", html, ParseOptions.Default));
        var tokens = Speed(pages, rounds: 3, Tokenize);
        var dom = Speed(pages, rounds: 1, html => new HtmlParser().ParseDocument(Encoding.UTF8.GetString(html)).Dispose());
        Console.WriteLine($"{pages.Length:N0} pages, {pages.Sum(page => page.Length) / 1e6:F0} MB, in MB per CPU-second");
        Console.WriteLine($"Seine: links, metadata, main text {seine,5:F0}");
        Console.WriteLine($"AngleSharp: tokens alone          {tokens,5:F0}   Seine is {seine / tokens:F1} times as fast");
        Console.WriteLine($"AngleSharp: DOM alone             {dom,5:F0}   Seine is {seine / dom:F1} times as fast");

        Console.WriteLine($"\nHostile pages of {HostileSize >> 20} MiB, a process each: CPU time and added peak memory");
        var held = true;
        for (var i = 0; i < HostilePages.Shapes.Count; i++)
        {
            using var child = Process.Start(Environment.ProcessPath!, [Name, "hostile", $"{i}"]);
            await child.WaitForExitAsync();
            held &= child.ExitCode == 0;
        }

        return held;
    }

    private static bool ParseHostile(HostilePage shape)
    {
        var body = shape.Build(HostileSize);
        var (memory, time) = (Environment.WorkingSet, Environment.CpuUsage.TotalTime);
        var page = PageParser.Parse(Url, shape.ContentType, body, new ParseOptions { Assets = true, Anchors = true });
        var seconds = (Environment.CpuUsage.TotalTime - time).TotalSeconds;
        var mebibytes = (Process.GetCurrentProcess().PeakWorkingSet64 - memory) >> 20;
        Console.WriteLine($"{shape.Name,-28} {seconds,5:F2} s {mebibytes,4} MiB  {page.Refusal}");
        return seconds < 2 && mebibytes < 200;
    }

    /// <summary>The best round, so that neither side pays for its compilation.</summary>
    private static double Speed(byte[][] pages, int rounds, Action<byte[]> parse) => Enumerable.Range(0, rounds).Max(_ =>
    {
        var start = Environment.CpuUsage.TotalTime;
        Array.ForEach(pages, parse);
        return pages.Sum(page => page.Length) / 1e6 / (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    });

    /// <summary>AngleSharp at its fastest: struct tokens over a reused buffer.</summary>
    private void Tokenize(byte[] html)
    {
        characters = characters.Length >= html.Length ? characters : new char[html.Length];
        var source = new TextSource(new CharArrayTextSource(characters, Encoding.UTF8.GetChars(html, characters)));
        using var tokenizer = new HtmlTokenizer(source, HtmlEntityProvider.ResolverExtended);
        tokenizer.DisableElementPositionTracking = true;
        while (true)
        {
            ref var token = ref tokenizer.GetStructToken();
            if (token.Type == HtmlTokenType.EndOfFile)
            {
                return;
            }

            if (token.IsStartTag("script"))
            {
                tokenizer.State = HtmlParseMode.Script;
            }
        }
    }
}
