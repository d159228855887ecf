using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Seine.Testing;

namespace Seine.Bench.RealSites;

/// <summary>
/// A site that its recipe has filled. It is kept until the recipe or the articles change. A recipe's <c>fill</c> leaves the file
/// <c>content</c>, with a regular expression for the URLs of each content page, and <c>cookie</c> if the site needs a login.
/// </summary>
internal sealed class InstalledSite(RealSite site)
{
    private const string Cache = "/var/cache/seine-real-sites";

    private static readonly string Recipes = Path.Combine(Repository.Root, "bench", "real-sites");

    public string this[string name] => Path.Combine(Cache, site.Recipe, name);

    private string Recipe => Path.Combine(Recipes, site.Recipe);

    public async Task FillAsync(string articles)
    {
        await Command.OutputAsync("nice", [Command.Need, "apache2-bin", "media-types", "iproute2", "python3", .. site.Packages]);
        var sources = Directory.GetFiles(Recipe, "*", SearchOption.AllDirectories).Append($"{Recipes}/articles.py").Order();
        var stamp = Convert.ToHexString(
            SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(sources.Select(File.ReadAllText)) + articles)));
        if (File.Exists(this["stamp"]) && await File.ReadAllTextAsync(this["stamp"]) == stamp)
        {
            return;
        }

        Console.Error.WriteLine($"Filling {site.Recipe} in {this[""]}");
        await Command.OutputAsync("rm", "-rf", this[""]);
        Directory.CreateDirectory(this["public"]);
        await File.WriteAllTextAsync(this["articles.json"], articles);
        string[] offline = site.InstallsFromNpm ? [] : ["unshare", "--net"];
        await RunAsync("nice", [.. offline, "sh", "-c", "\"$RECIPE/fill\" >fill.log 2>&1"]);
        await File.WriteAllTextAsync(this["stamp"], stamp);
    }

    /// <summary>Serves the site where only loopback exists. Killing the process ends every server that it started.</summary>
    public async Task<Process> ServeAsync()
    {
        var server = Start("unshare", "--net", "--pid", "--fork", "--kill-child", $"{Recipes}/serve");
        return await server.StandardOutput.ReadLineAsync() is not null
            ? server
            : throw new InvalidOperationException($"{site.Name} did not start. See {this["errors.log"]}.");
    }

    /// <summary>What a crawl has changed in the site, or null if its recipe does not look.</summary>
    public async Task<string[]?> DamageAsync() => File.Exists($"{Recipe}/check")
        ? (await RunAsync($"{Recipe}/check")).Split('\n', StringSplitOptions.RemoveEmptyEntries)
        : null;

    private async Task<string> RunAsync(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"The recipe of {site.Name} failed. See the logs in {this[""]}.");
    }

    private Process Start(string program, params string[] arguments) => Process.Start(new ProcessStartInfo(program, arguments)
    {
        WorkingDirectory = this[""],
        RedirectStandardOutput = true,
        Environment =
        {
            ["SITE"] = this[""],
            ["RECIPE"] = Recipe,
            ["ARTICLES"] = this["articles.json"],
            ["VARIANT"] = site.NamesPagesInQuery ? "query" : "path",
            ["PYTHONPATH"] = Recipes,
            ["PYTHONDONTWRITEBYTECODE"] = "1",

            // Debian's Python is the one that has Debian's packages.
            ["PATH"] = site.InstallsFromNpm ? Environment.GetEnvironmentVariable("PATH") : "/usr/sbin:/usr/bin:/sbin:/bin",
        },
    })!;
}
