using Seine.Alerts;
using Seine.Crawling;
using Seine.Units;
using Seine.Watching;
using Seine.Web.Markup;
using Seine.Web.Routing;
using static Seine.Web.Markup.Forms;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

/// <summary>A whole watch: what is left out takes its default.</summary>
/// <param name="Keywords">Each is WORDS or WORDS=WEIGHT.</param>
internal sealed record WatchInput(
    long Id = 0, string? Owner = null, string Url = "", string Period = "1h", int Depth = 0, Urgency Urgency = Urgency.Normal,
    string[]? Keywords = null, int Threshold = 0, string? Selector = null, string[]? Ignore = null);

internal sealed record OwnersListInput(string? Owner = null, int Skip = 0);

internal sealed record IdInput(long Id = 0);

internal sealed record WatchEntry(
    long Id, string Owner, string Url, string Period, int Depth, Urgency Urgency, IReadOnlyList<string> Keywords, int Threshold,
    string? Selector, IReadOnlyList<string> Ignore, DateTimeOffset? CheckedAt, string? Trouble);

internal static class WatchScreens
{
    private const int MostForMember = 500;
    private const int MostPreviewed = 20_000;

    public static void Map(RouteTable routes)
    {
        routes.Get<OwnersListInput, Paged<WatchEntry>>(
            "/watches", "Your watches. An administrator gets everyone's, or one owner's.", List, ShowList);
        routes.Get<WatchInput, WatchEntry>(
            "/watches/new", "",
            (call, input) => EntryOf(new Watch(call.Owner(input.Owner), input.Url)), ShowForm).IsInApi = false;
        routes.Get<IdInput, WatchEntry>(
            "/watches/{id}", "One watch.", (call, input) => EntryOf(Require(call, input.Id)), ShowForm);
        routes.Add<WatchInput, WatchEntry>("POST", "/watches", "Adds a watch.", Add, (_, _, _) => Back("The watch is added."));
        routes.Add<WatchInput, WatchEntry>("PUT", "/watches/{id}", "Replaces a watch.", Update, (_, _, _) => Back("Saved."));
        routes.Add<IdInput, Done>("DELETE", "/watches/{id}", "Removes a watch.", Remove, (_, _, done) => Back(done.Message));
        routes.AddAwaited<WatchInput, WatchPreview>(
            "POST", "/watches/preview", "Fetches a page, and shows what a watch would see of it.",
            (call, input) => Watcher.PreviewAsync(
                WatchOf(call, input, call.Owner(input.Owner), call.IsAdmin),
                CrawlOptions.Remembered(call.Station.Options.Folder), call.Http.RequestAborted),
            ShowPreview);
        routes.AddAwaited<NoInput, Done>(
            "POST", "/watches/check", "Checks every watch now, due or not.",
            async (call, _) =>
            {
                await call.Station.Watches.CheckAsync(WatchMode.All);
                return new Done("Every watch is being checked.");
            },
            (_, _, done) => Back(done.Message)).Access = Access.Admin;
    }

    /// <summary>The frame of the watches, the inbox and the notification settings.</summary>
    public static Screen Frame(string tab, string lead, string? owner, Html? actions, Html body) => new(tab, $"""
        {Heading(owner is null ? tab : $"{tab} of {owner}", lead, actions)}
        {Tabs("Watches", tab, ((string[])["Watches", "Inbox", "Notifications"])
            .Select(name => (name, Href("/" + name.ToLowerInvariant(), ("owner", owner)))))}{body}
        """);

    private static Screen Back(string note) => Screen.GoTo("/watches", note);

    private static WatchEntry EntryOf(Watch watch) => new(
        watch.Id, watch.Owner, watch.Url, Durations.Exact(watch.Period), watch.Depth, watch.Urgency,
        [.. watch.Keywords.Select(keyword => $"{keyword}")], watch.Threshold, watch.Selector, watch.Ignore, watch.CheckedAt,
        watch.Trouble);

    private static Watch WatchOf(Call call, WatchInput input, string owner, bool mayReachPrivate) => new(owner, input.Url)
    {
        Period = Durations.Parse(input.Period) is var period && (call.IsAdmin || period.TotalMinutes >= 1)
            ? period
            : throw new InputException("A member's watch is checked at most once a minute. Give a period of 1m or more."),
        Depth = input.Depth,
        Urgency = input.Urgency,
        Keywords = [.. (input.Keywords ?? []).Select(Keyword.Parse)],
        Threshold = input.Threshold,
        Selector = input.Selector,
        Ignore = input.Ignore ?? [],
        MayReachPrivate = mayReachPrivate,
    };

    private static Watch Require(Call call, long id) =>
        call.Desk.Watches.Find(id, call.IsAdmin ? null : call.Owner(null)) ?? throw Refusal.NoSuch("watch");

    private static Paged<WatchEntry> List(Call call, OwnersListInput input) => Paged.Of(input.Skip, skip =>
        call.Desk.Watches.All(call.IsAdmin ? input.Owner : call.Owner(input.Owner), skip, Paged.Size + 1).Select(EntryOf));

    private static WatchEntry Add(Call call, WatchInput input) =>
        !call.IsAdmin && call.Desk.Watches.All(call.Owner(null), MostForMember - 1, take: 1).Count > 0
            ? throw new InputException($"A member has at most {MostForMember} watches. Remove one first.")
            : EntryOf(call.Desk.Watches.Add(WatchOf(call, input, call.Owner(input.Owner), call.IsAdmin)));

    // An administrator's edit does not lend their trust to a URL that a member chose.
    private static WatchEntry Update(Call call, WatchInput input)
    {
        var old = Require(call, input.Id);
        call.Desk.Watches.Update(WatchOf(call, input, old.Owner, call.IsAdmin && old.MayReachPrivate) with { Id = old.Id });
        return EntryOf(Require(call, input.Id));
    }

    private static Done Remove(Call call, IdInput input) => call.Desk.Watches.Remove(input.Id, Require(call, input.Id).Owner)
        ? new Done("The watch is removed. Its alerts stay.")
        : throw Refusal.NoSuch("watch");

    private static Screen ShowList(Call call, OwnersListInput input, Paged<WatchEntry> watches) => Frame(
        "Watches", "Pages and feeds that are checked for you.", input.Owner,
        $"""
        <div class="row">{If(call.IsAdmin && watches.Items.Count > 0, Button("Check now", "/watches/check"))}
        <a class="button primary" href="{Href("/watches/new", ("owner", input.Owner))}">Add a watch</a></div>
        """,
        Live("watches", $"""
            {If(watches.Items.Count > 0, With(call.Station.Watches.WaitsFor, text => Note(text)))}
            <section class="card">{Table(
                watches.Items, "Page|#Every|Checked|#", watch => Cells(call, watch),
                Nothing("No watches yet", "Watch a page, a part of it or a feed, and be told when it changes."))}</section>
            {watches.Links(call)}
            """));

    private static Html[] Cells(Call call, WatchEntry watch) =>
    [
        $"""
        {UrlLink(watch.Url)}<div class="row tight">
        {If(watch.Owner != call.Owner(null), $"""<a href="{Href("/inbox", ("owner", watch.Owner))}">{watch.Owner}</a>""")}
        {If(watch.Urgency == Urgency.High, Badge("urgent", "bad"))}{With(watch.Selector, css => $"<code>{css}</code>")}
        {Each(watch.Keywords, keyword => Badge(keyword))}</div>
        """,
        $"{watch.Period}",
        watch.Trouble is { } trouble ? Of($"{Badge("broken", "bad")} {trouble}")
            : If(watch.CheckedAt is null, Badge("not yet"), When(watch.CheckedAt)),
        $"""
        <a class="button small" href="/watches/{watch.Id}">Edit</a>
        {Button("Remove", $"/watches/{watch.Id}/delete", "small", "Remove this watch?")}
        """,
    ];

    private static Screen ShowForm<T>(Call call, T input, WatchEntry watch)
    {
        var title = watch.Id == 0 ? "Add a watch" : "Edit a watch";
        return new(title, $"""
            {Heading(title, "Only the address is needed. Preview shows what the watch would see now.")}
            <section class="card">{Form(watch.Id == 0 ? "/watches" : $"/watches/{watch.Id}", $"""
                <div class="fields two">{Field("Address of a page or a feed", "url", watch.Url)}
                {Field("Part of the page", "selector", watch.Selector, "A CSS selector. By default, the main text.")}</div>
                <div class="fields">{Field("Check every", "period", watch.Period, "Such as 15m, 1h or 7d.")}
                {Choice("Urgency", "urgency", Word(watch.Urgency), ["low", "normal", "high"], "Urgent watches go first.")}
                {Field("Links to follow", "depth", $"{watch.Depth}", "From 0 to 5, on the same host.", "number")}
                {Field("Least relevance", "threshold", $"{watch.Threshold}", "From 0 to 100.", "number")}</div>
                <div class="fields two">
                {Lines("Keywords", "keywords", watch.Keywords, "One a line, as tide or tide=3. With none, all changes count.")}
                {Lines("Lines to ignore", "ignore", watch.Ignore, "One text or /pattern/ a line.")}</div>
                {If(call.IsAdmin && watch.Id == 0, $"""<div class="fields">{Field("Owner", "owner", watch.Owner)}</div>""")}
                <div class="row"><button class="primary">Save</button><button formaction="/watches/preview">Preview</button>
                <a href="/watches">Cancel</a></div>
                """)}</section>
            """);
    }

    private static Screen ShowPreview(Call call, WatchInput input, WatchPreview preview) => new(
        "Preview", preview.Problem is { } problem ? Note($"There is nothing to see: {problem}.", "bad") : Card(
            preview.Title ?? preview.Url,
            $"""
            <div class="prose excerpt" dir="auto" tabindex="0">{Diffs.WordDiff.Head(preview.Text, MostPreviewed)}</div>
            {Each(preview.Entries.Take(Paged.Size), entry => $"""<div class="url">{entry}</div>""")}
            """,
            preview.Relevance > 0 ? Badge($"relevance {preview.Relevance}", "good") : Badge("would raise no alert now")));
}
