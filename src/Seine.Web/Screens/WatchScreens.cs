using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using Seine.Alerts;
using Seine.Crawling;
using Seine.Units;
using Seine.Watching;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;
using static Seine.Web.Markup.Forms;

namespace Seine.Web.Screens;

/// <summary>A whole watch: what is left out takes its default.</summary>
internal sealed class WatchInput
{
    public long? Id { get; init; }

    public string? Owner { get; init; }

    public string? Url { get; init; }

    [DefaultValue(WatchScreens.DefaultPeriod)]
    public string? Period { get; init; }

    public int? Depth { get; init; }

    [DefaultValue(Alerts.Urgency.Normal)]
    public Urgency? Urgency { get; init; }

    /// <summary>Each is WORDS or WORDS=WEIGHT.</summary>
    [FromQuery]
    public string[]? Keywords { get; init; }

    public int? Threshold { get; init; }

    public string? Selector { get; init; }

    [FromQuery]
    public string[]? Ignore { get; init; }
}

internal sealed record WatchEntry(
    long Id, string Owner, string Url, string Period, int Depth, Urgency Urgency, IReadOnlyList<string> Keywords, int Threshold,
    string? Selector, IReadOnlyList<string> Ignore, DateTimeOffset? CheckedAt, string? Trouble);

internal static class WatchScreens
{
    public const string DefaultPeriod = "1h";

    private const int MostForMember = 500;
    private const int MostPreviewed = 20_000;

    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/watches", List).WithSummary("Your watches. An administrator gets everyone's, or one owner's.");
        app.MapGet("/watches/{id}", Get).WithSummary("One watch.");
        app.MapPost("/watches", Add).WithSummary("Adds a watch.");
        app.MapPut("/watches/{id}", Update).WithSummary("Replaces a watch.");
        app.MapDelete("/watches/{id}", Remove).WithSummary("Removes a watch.");
        app.MapPost("/watches/preview", PreviewAsync).WithSummary("Fetches a page, and shows what a watch would see of it.");
        app.MapPost("/watches/check", CheckAsync).WithMetadata(new AdminOnly())
            .WithSummary("Checks every watch now, due or not.");
    }

    public static void MapUiOnly(IEndpointRouteBuilder app) => app.MapGet(
        "/watches/new",
        (RequestContext context, string? owner, string url = "") => ShowForm(context, EntryOf(new(context.Owner(owner), url))));

    /// <summary>The frame of the watches, the inbox and the notification settings.</summary>
    public static Screen Frame(string tab, string subtitle, string? owner, Html? actions, Html body) => new(tab, $"""
        {Heading(owner is null ? tab : $"{tab} of {owner}", subtitle, actions)}
        {Tabs("Watches", tab, ((string[])["Watches", "Inbox", "Notifications"])
            .Select(name => (name, Href("/" + name.ToLowerInvariant(), ("owner", owner)))))}{body}
        """);

    private static WatchEntry EntryOf(Watch watch) => new(
        watch.Id, watch.Owner, watch.Url, Durations.Exact(watch.Period), watch.Depth, watch.Urgency,
        [.. watch.Keywords.Select(keyword => $"{keyword}")], watch.Threshold, watch.Selector, watch.Ignore, watch.CheckedAt,
        watch.Trouble);

    private static Watch WatchOf(RequestContext context, WatchInput input, string owner, bool isTrusted) => new(
        owner, input.Url ?? "")
    {
        Period = Durations.Parse(input.Period ?? DefaultPeriod) is var period
            && (context.IsAdmin || period.TotalMinutes >= 1)
            ? period
            : throw new InputException("A member's watch is checked at most once a minute. Give a period of 1m or more."),
        Depth = input.Depth ?? 0,
        Urgency = input.Urgency ?? Urgency.Normal,
        Keywords = [.. (input.Keywords ?? []).Select(Keyword.Parse)],
        Threshold = input.Threshold ?? 0,
        Selector = input.Selector,
        Ignore = input.Ignore ?? [],
        MayReachPrivate = isTrusted,
    };

    private static Watch Require(RequestContext context, long id) =>
        context.Folder.Watches.Find(id, context.IsAdmin ? null : context.Owner(null))
        ?? throw HttpStatusException.NotFound("watch");

    private static Reply<Paged<WatchEntry>> List(RequestContext context, string? owner, int skip = 0) => new(
        Paged.Of(skip, from =>
            context.Folder.Watches.All(context.IsAdmin ? owner : context.Owner(owner), from, Paged.Size + 1).Select(EntryOf)),
        watches => ShowList(context, owner, watches));

    private static Reply<WatchEntry> Get(RequestContext context, long id) =>
        new(EntryOf(Require(context, id)), watch => ShowForm(context, watch));

    private static Reply<WatchEntry> Add(RequestContext context, [AsParameters] WatchInput input) =>
        !context.IsAdmin && context.Folder.Watches.All(context.Owner(null), MostForMember - 1, take: 1).Count > 0
            ? throw new InputException($"A member has at most {MostForMember} watches. Remove one first.")
            : new(
                EntryOf(context.Folder.Watches.Add(WatchOf(context, input, context.Owner(input.Owner), context.IsAdmin))),
                _ => Screen.GoTo("/watches", "The watch is added."));

    // An administrator's edit does not lend their trust to a URL that a member chose.
    private static Reply<WatchEntry> Update(RequestContext context, [AsParameters] WatchInput input)
    {
        var old = Require(context, input.Id!.Value);
        var watch = WatchOf(context, input, old.Owner, context.IsAdmin && old.MayReachPrivate);
        context.Folder.Watches.Update(watch with { Id = old.Id });
        return new(EntryOf(Require(context, old.Id)), _ => Screen.GoTo("/watches", "Saved."));
    }

    private static Reply<Done> Remove(RequestContext context, long id) =>
        context.Folder.Watches.Remove(id, Require(context, id).Owner)
            ? Done.Then("/watches", "The watch is removed. Its alerts stay.")
            : throw HttpStatusException.NotFound("watch");

    private static async Task<Reply<WatchPreview>> PreviewAsync(RequestContext context, [AsParameters] WatchInput input)
    {
        var watch = WatchOf(context, input, context.Owner(input.Owner), context.IsAdmin);
        var options = CrawlOptions.Remembered(context.Server.Options.Folder);
        return new(await Watcher.PreviewAsync(watch, options, context.Http.RequestAborted), ShowPreview);
    }

    private static async Task<Reply<Done>> CheckAsync(RequestContext context)
    {
        await context.Server.Watches.CheckAsync(WatchMode.All);
        return Done.Then("/watches", "Every watch is being checked.");
    }

    private static Screen ShowList(RequestContext context, string? owner, Paged<WatchEntry> watches) => Frame(
        "Watches", "Pages and feeds that are checked for you.", owner,
        $"""
        <div class="row">{If(context.IsAdmin && watches.Items.Count > 0, Button("Check now", "/watches/check"))}
        <a class="button primary" href="{Href("/watches/new", ("owner", owner))}">Add a watch</a></div>
        """,
        Live("watches", $"""
            {If(watches.Items.Count > 0, With(context.Server.Watches.WaitReason, text => Note(text)))}
            <section class="card">{Table(
                watches.Items, "Page|#Every|Checked|#", watch => Cells(context, watch),
                EmptyState("No watches yet", "Watch a page, a part of it or a feed, and be told when it changes."))}</section>
            {watches.Links(context)}
            """));

    private static Html[] Cells(RequestContext context, WatchEntry watch) =>
    [
        $"""
        {UrlLink(watch.Url)}<div class="row tight">
        {If(watch.Owner != context.Owner(null), $"""<a href="{Href("/inbox", ("owner", watch.Owner))}">{watch.Owner}</a>""")}
        {If(watch.Urgency == Urgency.High, Badge("urgent", "bad"))}{With(watch.Selector, css => $"<code>{css}</code>")}
        {Each(watch.Keywords, keyword => Badge(keyword))}</div>
        """,
        $"{watch.Period}",
        watch.Trouble is { } problem ? Of($"{Badge("broken", "bad")} {problem}")
            : If(watch.CheckedAt is null, Badge("not yet"), When(watch.CheckedAt)),
        $"""
        <a class="button small" href="/watches/{watch.Id}">Edit</a>
        {Button("Remove", $"/watches/{watch.Id}/delete", "small", "Remove this watch?")}
        """,
    ];

    private static Screen ShowForm(RequestContext context, WatchEntry watch)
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
                {If(context.IsAdmin && watch.Id == 0, $"""<div class="fields">{Field("Owner", "owner", watch.Owner)}</div>""")}
                <div class="row"><button class="primary">Save</button><button formaction="/watches/preview">Preview</button>
                <a href="/watches">Cancel</a></div>
                """)}</section>
            """);
    }

    private static Screen ShowPreview(WatchPreview preview) => new(
        "Preview", preview.Problem is { } problem ? Note($"There is nothing to see: {problem}.", "bad") : Card(
            preview.Title ?? preview.Url,
            $"""
            <div class="prose excerpt" dir="auto" tabindex="0">{Diffs.WordDiff.Head(preview.Text, MostPreviewed)}</div>
            {Each(preview.Entries.Take(Paged.Size), entry => $"""<div class="url">{entry}</div>""")}
            """,
            preview.Relevance > 0 ? Badge($"relevance {preview.Relevance}", "good") : Badge("would raise no alert now")));
}
