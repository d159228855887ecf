using System.Net;
using Seine.Alerts;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Storage;

namespace Seine.Watching;

/// <summary>
/// Checks each visit against all the watches on its page, as the annotation engine of Zeinalipour-Yazti and Dikaiakos's WebRACE
/// does. The page is read and compared once for each content filter, however many watches share it.
/// </summary>
internal sealed class WatchEvaluator(
    CrawlContext context, WatchedPages watched, AlertHistory history, WatchHealth health, Outbox outbox) : ICrawlHooks
{
    private static readonly Reason Private = new(
        "private_address", "its host has a private address, which only an administrator may use");

    private Database Database => context.Database;

    public VisitWriter? Analyse(Capture capture)
    {
        List<ContentFilter> filters;
        lock (Database.Gate)
        {
            filters = [.. watched.SubscriptionsTo(context.Catalog.Urls.Find(capture.Candidate.Url.Href))
                .Select(subscription => subscription.Filter).Distinct()];
        }

        var isSuccess = capture.IsSuccess && filters.Count > 0;
        var (views, entries) = isSuccess
            ? (ContentFilter.ApplyAll(capture, filters), FeedEntries.Of(capture, context.Plan.Cleaner))
            : ([], null);
        return filters.Count == 0 ? null : visit => Record(new FilteredVisit(capture, visit, views, entries));
    }

    public void Skip(Candidate candidate, Reason reason)
    {
        var subscriptions = watched.SubscriptionsTo(context.Catalog.Urls.Find(candidate.Url.Href));
        var now = context.Options.Time.GetUtcNow();
        RaiseAlerts([.. subscriptions.Select(
            subscription => (subscription, Fail(subscription, candidate.Url.Href, reason, now, isLasting: true)))]);
    }

    private static bool MayBePrivate(Capture capture) => capture.Answer is { } answer
        && (IPAddress.TryParse(answer.Address, out var address) ? !AddressGuard.IsPublic(address) : !capture.WasPublicOnly);

    private void Record(FilteredVisit filtered)
    {
        var (capture, visit) = (filtered.Capture, filtered.Visit);
        List<(Subscription, PageEvent?)> events = [];
        foreach (var sharers in watched.SubscriptionsTo(visit.UrlId).GroupBy(subscription => subscription.Filter))
        {
            var stored = Database.First(
                "SELECT title, text FROM watch_views WHERE url_id = ?1 AND lens = ?2",
                row => new FilteredContent(row.TextOrNull(0), row.Text(1)), visit.UrlId, sharers.Key.Id);
            var content = capture.Answer?.Status == 304 ? stored : filtered.Views.GetValueOrDefault(sharers.Key.Id);
            var comparison = new Comparison(filtered, sharers.Key, stored, content);

            // The page may have been fetched for someone else, who can reach its address.
            var isHidden = !sharers.First().Watch.MayReachPrivate && MayBePrivate(capture);
            events.AddRange(sharers.Select(subscription => (subscription, isHidden
                ? Fail(subscription, comparison.Url, Private, capture.At, isLasting: true)
                : Judge(subscription, comparison))));
            if (!isHidden && visit.IsCurrent && content is not null)
            {
                Database.Execute(
                    "INSERT OR REPLACE INTO watch_views VALUES (?, ?, ?, ?, ?)",
                    visit.UrlId, sharers.Key.Id, visit.Id, content.Title, content.Text);
            }
        }

        RaiseAlerts(events);
    }

    private PageEvent? Judge(Subscription subscription, Comparison comparison)
    {
        var ((capture, visit, views, entries), watch) = (comparison.Visit, subscription.Watch);
        if (capture is { RedirectTo: { } target, IsGood: true })
        {
            var from = visit.Confirms ? subscription : subscription with { Stage = SubscriptionStage.Reported };
            watched.Extend(from, [new WatchLink(target)], isRedirect: true, capture.At);
            watched.Settle(
                subscription, visit.Confirms && target != capture.Candidate.Url ? SubscriptionStage.Seen : subscription.Stage);
            if (capture.Answer is { SetsCookie: true })
            {
                watched.Return(subscription, target);
            }

            return null;
        }

        if (!visit.Confirms || capture.Answer is not { Status: (>= 200 and < 300) or 304 }
            || capture.Error?.Code == Problems.Soft404)
        {
            return JudgeFailure(subscription, comparison);
        }

        if (capture.Answer.Status == 304
            ? subscription.Stage != SubscriptionStage.Seen
            : !views.ContainsKey(subscription.Filter.Id))
        {
            // The watch came while the request was under way.
            watched.Settle(subscription, subscription.Stage, again: visit.PreviousId is not null || capture.Answer.Status != 304);
            return null;
        }

        var goesOn = subscription.Depth < watch.Depth;
        if (capture.Answer.Status != 304)
        {
            var isFeed = entries is not null && subscription is { FeedSummary: null, Depth: 0 };
            var links = isFeed ? entries! : goesOn ? LinksToFollow(capture) : [];
            watched.Extend(subscription, links, isRedirect: false, capture.At);
        }
        else if (goesOn)
        {
            watched.Reclaim(subscription);
        }

        watched.Settle(subscription, SubscriptionStage.Seen);
        var isMissed = comparison.Content is null && entries is null && watch.Depth == 0;
        var problem = isMissed ? $"its selector, {watch.Selector}, matches nothing on the page" : null;
        health.Note(subscription, capture.At, problem, isLasting: true);
        return entries is not null || comparison.Content is null ? null
            : subscription.Stage == SubscriptionStage.Reported ? null
            : subscription.Stage == SubscriptionStage.Baseline && watch.Keywords.Count == 0 ? null
            : subscription.Stage != SubscriptionStage.Seen || comparison.Stored is null ? comparison.New
            : comparison.Update;
    }

    private PageEvent? JudgeFailure(Subscription subscription, Comparison comparison)
    {
        var (capture, visit, _, _) = comparison.Visit;
        var status = capture.Error?.Code == Problems.Soft404 && visit.IsCurrent ? 404 : capture.Answer?.Status;
        if (status is 404 or 410 && subscription.Stage == SubscriptionStage.Seen && comparison.Stored is not null)
        {
            watched.Settle(
                subscription, subscription.FeedSummary is null ? SubscriptionStage.Unseen : SubscriptionStage.Reported);
            health.Note(
                subscription, capture.At, $"it answers with status {status}", isLasting: true,
                isReported: subscription.Watch.Keywords is []);
            return comparison.Gone;
        }

        var reason = capture.Error
            ?? new Reason("status", status < 300 ? "the page is blank" : $"it answers with status {status}");
        var isLasting = reason.Code == Private.Code || reason.Code == Problems.NeedsBrowser || status is 404 or 410;
        return Fail(subscription, comparison.Url, reason, capture.At, isLasting);
    }

    /// <summary>A new entry whose page cannot be read is reported in the feed's own words.</summary>
    private PageEvent? Fail(Subscription subscription, string url, Reason reason, DateTimeOffset at, bool isLasting)
    {
        var isNew = subscription.Stage == SubscriptionStage.Unseen
            || (subscription.Stage == SubscriptionStage.Baseline && subscription.Watch.Keywords.Count > 0);
        health.Note(subscription, at, reason.Detail, isLasting);
        watched.Settle(
            subscription, subscription.FeedSummary is [_, ..] && isNew ? SubscriptionStage.Reported : subscription.Stage);
        return subscription.FeedSummary is [_, ..] feedSummary && isNew
            ? new PageEvent(AlertKind.New, url, at, new FilteredContent(feedSummary.Split('\n')[0], feedSummary)) : null;
    }

    /// <summary>Each owner gets one alert for one event: that of the watch to which it is most relevant.</summary>
    private void RaiseAlerts(List<(Subscription Subscription, PageEvent? Event)> events)
    {
        var alerts = events
            .Select(entry => (entry.Event, entry.Subscription.UrlId, Alert: entry.Event?.AlertFor(entry.Subscription.Watch)))
            .Where(entry => entry.Alert is not null)
            .OrderByDescending(entry => (entry.Alert!.Relevance, entry.Alert.Urgency))
            .DistinctBy(entry => (entry.Alert!.Owner, entry.Event!.Edit));
        foreach (var group in alerts.GroupBy(entry => (Event: entry.Event!, entry.UrlId), entry => entry.Alert!))
        {
            history.Unreported(group.Key.UrlId, group.Key.Event, group).ForEach(alert => outbox.Post(alert));
        }
    }

    private IEnumerable<WatchLink> LinksToFollow(Capture capture) => capture.Links
        .Where(link => link.Kind is not (OutlinkKind.Asset or OutlinkKind.Canonical or OutlinkKind.Guess)
            && link.Url.Authority == capture.Candidate.Host
            && (!link.NoFollow || context.Options.IgnoreRobots))
        .Select(link => new WatchLink(link.Url));

    private sealed record FilteredVisit(
        Capture Capture, StoredVisit Visit, Dictionary<long, FilteredContent?> Views, List<WatchLink>? Entries);

    /// <summary>
    /// A visit through one filter, beside what was stored. Each kind of event is made when the first watch asks for it.
    /// </summary>
    private sealed record Comparison(FilteredVisit Visit, ContentFilter Filter, FilteredContent? Stored, FilteredContent? Content)
    {
        private readonly Lazy<bool> isAlike = new(() => Filter.SeesAlike(Stored!, Content!, Visit.Capture.At));

        public string Url => Visit.Capture.Candidate.Url.Href;

        public PageEvent New => field ??= Of(AlertKind.New, Content!);

        public PageEvent Gone => field ??= Of(AlertKind.Gone, Stored!);

        public PageEvent? Update => isAlike.Value ? null : field ??= Of(AlertKind.Updated, Content!, Stored);

        private PageEvent Of(AlertKind kind, FilteredContent content, FilteredContent? earlier = null)
        {
            var page = kind == AlertKind.Gone ? null : Visit.Capture.Content;
            return new(kind, Url, Visit.Capture.At, content, earlier, withTitle: !Filter.HasSelector)
            {
                WholePage = page is { Text: [_, ..] } ? new(page.Title, page.Text) : content,
            };
        }
    }
}
