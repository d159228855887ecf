using System.Net;
using Seine.Alerts;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Storage;

namespace Seine.Watching;

/// <summary>
/// Sets each visit before all the watches on its page, as the annotation engine of Zeinalipour-Yazti and Dikaiakos's WebRACE
/// does. The page is read and compared once for each lens, however many watches share it.
/// </summary>
internal sealed class Annotator(CrawlParts parts, Reach reach, Stories stories, Troubles troubles) : IAnalyser
{
    private static readonly Reason Private = new(
        "private_address", "its host has a private address, which only an administrator may use");

    private Database Database => parts.Catalog.Database;

    public Finding? Analyse(Capture capture)
    {
        List<Lens> lenses;
        lock (Database.Gate)
        {
            lenses = [.. reach.InterestsIn(parts.Catalog.Urls.Find(capture.Candidate.Url.Href))
                .Select(interest => interest.Lens).Distinct()];
        }

        var isSuccess = capture.Answer is { Status: >= 200 and < 300 } && lenses.Count > 0;
        var (views, entries) = isSuccess ? (Lens.Look(capture, lenses), FeedEntries.Of(capture, parts.Plan.Cleaner)) : ([], null);
        return lenses.Count == 0 ? null : visit => Record(new Sighting(capture, visit, views, entries));
    }

    public void Skip(Candidate candidate, Reason reason)
    {
        var interests = reach.InterestsIn(parts.Catalog.Urls.Find(candidate.Url.Href));
        var now = parts.Plan.Options.Time.GetUtcNow();
        Tell([.. interests.Select(interest => (interest, Fail(interest, candidate.Url.Href, reason, now, isLasting: true)))]);
    }

    private static bool MayBePrivate(Capture capture) => capture.Answer is { } answer
        && (IPAddress.TryParse(answer.Address, out var address) ? !AddressGuard.IsPublic(address) : !capture.WasPublicOnly);

    private void Record(Sighting sighting)
    {
        var (capture, visit) = (sighting.Capture, sighting.Visit);
        List<(Interest, News?)> events = [];
        foreach (var sharers in reach.InterestsIn(visit.UrlId).GroupBy(interest => interest.Lens))
        {
            var stored = Database.First(
                "SELECT title, text FROM watch_views WHERE url_id = ?1 AND lens = ?2",
                row => new View(row.TextOrNull(0), row.Text(1)), visit.UrlId, sharers.Key.Id);
            var view = capture.Answer?.Status == 304 ? stored : sighting.Views.GetValueOrDefault(sharers.Key.Id);
            var look = new Look(sighting, sharers.Key, stored, view);

            // The page may have been fetched for someone else, who can reach its address.
            var isHidden = !sharers.First().Watch.MayReachPrivate && MayBePrivate(capture);
            events.AddRange(sharers.Select(interest =>
                (interest, isHidden ? Fail(interest, look.Url, Private, capture.At, isLasting: true) : Judge(interest, look))));
            if (!isHidden && visit.IsCurrent && view is not null)
            {
                Database.Execute(
                    "INSERT OR REPLACE INTO watch_views VALUES (?, ?, ?, ?, ?)",
                    visit.UrlId, sharers.Key.Id, visit.Id, view.Title, view.Text);
            }
        }

        Tell(events);
    }

    private News? Judge(Interest interest, Look look)
    {
        var ((capture, visit, views, entries), watch) = (look.Sighting, interest.Watch);
        if (capture.RedirectTo is { } target)
        {
            var from = visit.Confirms ? interest : interest with { Stage = Stage.Told };
            reach.Extend(from, [new Lead(target)], isRedirect: true, capture.At);
            reach.Settle(interest, visit.Confirms && target != capture.Candidate.Url ? Stage.Seen : interest.Stage);
            if (capture.Answer is { SetsCookie: true })
            {
                reach.Return(interest, target);
            }

            return null;
        }

        if (!visit.Confirms || capture.Answer is not { Status: (>= 200 and < 300) or 304 })
        {
            return JudgeFailure(interest, look);
        }

        if (capture.Answer.Status == 304 ? interest.Stage != Stage.Seen : !views.ContainsKey(interest.Lens.Id))
        {
            // The watch came while the request was under way.
            reach.Settle(interest, interest.Stage, again: visit.PreviousId is not null || capture.Answer.Status != 304);
            return null;
        }

        var goesOn = interest.Depth < watch.Depth;
        if (capture.Answer.Status != 304)
        {
            var isFeed = entries is not null && interest is { Teaser: null, Depth: 0 };
            var leads = isFeed ? entries! : goesOn ? LeadsOf(capture) : [];
            reach.Extend(interest, leads, isRedirect: false, capture.At);
        }
        else if (goesOn)
        {
            reach.Reclaim(interest);
        }

        reach.Settle(interest, Stage.Seen);
        var isMissed = look.View is null && entries is null && watch.Depth == 0;
        var problem = isMissed ? $"its selector, {watch.Selector}, matches nothing on the page" : null;
        troubles.Note(interest, capture.At, problem, isLasting: true);
        return entries is not null || look.View is null ? null
            : interest.Stage == Stage.Told || (interest.Stage == Stage.Baseline && watch.Keywords.Count == 0) ? null
            : interest.Stage != Stage.Seen || look.Stored is null ? look.New
            : look.Update;
    }

    private News? JudgeFailure(Interest interest, Look look)
    {
        var (capture, status) = (look.Sighting.Capture, look.Sighting.Capture.Answer?.Status);
        if (status is 404 or 410 && interest.Stage == Stage.Seen && look.Stored is not null)
        {
            reach.Settle(interest, interest.Teaser is null ? Stage.Unseen : Stage.Told);
            troubles.Note(
                interest, capture.At, $"it answers with status {status}", isLasting: true, isTold: interest.Watch.Keywords is []);
            return look.Gone;
        }

        var reason = capture.Error
            ?? new Reason("status", status < 300 ? "the page is blank" : $"it answers with status {status}");
        return Fail(interest, look.Url, reason, capture.At, isLasting: reason.Code == Private.Code || status is 404 or 410);
    }

    /// <summary>A new entry whose page cannot be read is told in the feed's own words.</summary>
    private News? Fail(Interest interest, string url, Reason reason, DateTimeOffset at, bool isLasting)
    {
        var isNews = interest.Stage == Stage.Unseen || (interest.Stage == Stage.Baseline && interest.Watch.Keywords.Count > 0);
        troubles.Note(interest, at, reason.Detail, isLasting);
        reach.Settle(interest, interest.Teaser is [_, ..] && isNews ? Stage.Told : interest.Stage);
        return interest.Teaser is [_, ..] teaser && isNews
            ? new News(AlertKind.New, url, at, new View(teaser.Split('\n')[0], teaser)) : null;
    }

    /// <summary>Each owner gets one alert for one event: that of the watch to which it is most relevant.</summary>
    private void Tell(List<(Interest Interest, News? News)> events)
    {
        var alerts = events.Select(entry => (entry.News, entry.Interest.UrlId, Alert: entry.News?.AlertFor(entry.Interest.Watch)))
            .Where(entry => entry.Alert is not null)
            .OrderByDescending(entry => (entry.Alert!.Relevance, entry.Alert.Urgency))
            .DistinctBy(entry => (entry.Alert!.Owner, entry.News!.Edit));
        foreach (var story in alerts.GroupBy(entry => (News: entry.News!, entry.UrlId), entry => entry.Alert!))
        {
            stories.Untold(story.Key.UrlId, story.Key.News, story).ForEach(alert => parts.OpenOutbox().Post(alert));
        }
    }

    private IEnumerable<Lead> LeadsOf(Capture capture) => capture.Links
        .Where(link => link.Kind is not (OutlinkKind.Asset or OutlinkKind.Canonical)
            && link.Url.Authority == capture.Candidate.Host
            && (!link.NoFollow || parts.Plan.Options.IgnoreRobots))
        .Select(link => new Lead(link.Url));

    private sealed record Sighting(Capture Capture, StoredVisit Visit, Dictionary<long, View?> Views, List<Lead>? Entries);

    /// <summary>A visit through one lens. Each kind of news is made when the first watch asks for it.</summary>
    private sealed record Look(Sighting Sighting, Lens Lens, View? Stored, View? View)
    {
        private readonly Lazy<bool> isAlike = new(() => Lens.SeesAlike(Stored!, View!, Sighting.Capture.At));

        public string Url => Sighting.Capture.Candidate.Url.Href;

        public News New => field ??= Of(AlertKind.New, View!);

        public News Gone => field ??= Of(AlertKind.Gone, Stored!);

        public News? Update => isAlike.Value ? null : field ??= Of(AlertKind.Updated, View!, Stored);

        private News Of(AlertKind kind, View view, View? earlier = null)
        {
            var page = kind == AlertKind.Gone ? null : Sighting.Capture.Content;
            return new(kind, Url, Sighting.Capture.At, view, earlier, withTitle: !Lens.HasSelector)
            {
                Story = page is { Text: [_, ..] } ? new(page.Title, page.Text) : view,
            };
        }
    }
}
