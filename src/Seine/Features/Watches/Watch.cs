using System.IO.Hashing;
using System.Text;
using System.Text.Json.Serialization;
using Seine.Alerts;
using Seine.Similarity.Text;
using Seine.Urls;

namespace Seine.Watching;

/// <summary>An owner's standing interest in a page, in the pages that it leads to, or in the entries of a feed.</summary>
public sealed record Watch(string Owner, string Url)
{
    private const int MostListed = 100;
    private const int LongestEntry = 200;

    /// <summary>Given by <see cref="WatchList.Add"/>.</summary>
    [JsonIgnore]
    public long Id { get; internal init; }

    /// <summary>The time between checks: at least a second, and an hour by default.</summary>
    public TimeSpan Period { get; init; } = TimeSpan.FromHours(1);

    /// <summary>How many links to follow on the page's host, from 0 to 5. A feed's entries are watched at depth 0.</summary>
    public int Depth { get; init; }

    /// <summary>Urgent watches are fetched first.</summary>
    public Urgency Urgency { get; init; } = Urgency.Normal;

    /// <summary>With keywords, only a page that holds one raises an alert. With none, every change does.</summary>
    public IReadOnlyList<Keyword> Keywords { get; init; } = [];

    /// <summary>The least relevance that raises an alert, from 0 to 100.</summary>
    public int Threshold { get; init; }

    /// <summary>A CSS selector for the part of each page that matters. By default, its title and main text.</summary>
    public string? Selector { get; init; }

    /// <summary>
    /// Lines that hold one of these texts do not count. One written as <c>/pattern/</c> removes just what it matches.
    /// </summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>
    /// Its author is trusted with the machine's own network and the crawl's logins. Otherwise it reaches public addresses only.
    /// </summary>
    public bool MayReachPrivate { get; init; }

    /// <summary>When its page was last checked.</summary>
    [JsonIgnore]
    public DateTimeOffset? CheckedAt { get; internal init; }

    /// <summary>Why it is broken, or null.</summary>
    [JsonIgnore]
    public string? Trouble { get; internal init; }

    /// <summary>Equal for watches that see a page alike.</summary>
    internal long FilterId => HashOf([$"{MayReachPrivate}", Selector ?? "", .. Ignore]);

    /// <summary>An edit that changes this starts the watch afresh.</summary>
    internal long Shape => HashOf([Url, $"{Depth}", $"{FilterId}"]);

    internal static long HashOf(IEnumerable<string> parts) =>
        (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(string.Join('\0', parts)));

    /// <summary>The watch as it is stored.</summary>
    /// <exception cref="InputException">A setting cannot be used.</exception>
    internal Watch Checked()
    {
        AlertChecks.RequireOwner(Owner);
        AlertChecks.RequireThreshold(Threshold);
        var url = SeedUrl.Read(Url).Url;
        Require.That(!url.Site.HasCredentials, "A watch's URL cannot hold a password, as a folder keeps no secrets.");
        Require.That(Period is { TotalSeconds: >= 1, TotalDays: <= 366 }, "A watch's period is from 1s to 366d.");
        Require.That(Depth is >= 0 and <= 5, "A watch's depth is from 0 to 5.");
        Require.That(Enum.IsDefined(Urgency), "A watch's urgency is low, normal or high.");
        Require.That(
            Keywords.Count <= MostListed && Ignore.Count <= MostListed
                && Keywords.Select(keyword => keyword.Text).Concat(Ignore)
                    .All(text => text.Length <= LongestEntry && text.Trim().Length > 0),
            $"A watch takes up to {MostListed} keywords and {MostListed} texts to ignore, "
            + $"each of 1 to {LongestEntry} characters.");
        foreach (var (text, weight) in Keywords)
        {
            Require.That(Words.Split(text).Length > 0, $"The keyword '{text}' has no letter or digit.");
            Require.That(weight is >= 1 and <= 100, $"The keyword '{text}' needs a weight from 1 to 100.");
        }

        if (!MayReachPrivate)
        {
            AlertChecks.RequirePublic(url);
        }

        var watch = this with { Url = url.Href, Selector = string.IsNullOrWhiteSpace(Selector) ? null : Selector.Trim() };
        _ = new ContentFilter(watch);
        return watch;
    }
}

[JsonSerializable(typeof(Watch))]
internal sealed partial class WatchJson : JsonSerializerContext;
