using Microsoft.AspNetCore.Mvc;
using Seine.Copies;
using Seine.Similarity.Copies;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;
using static Seine.Web.Markup.Forms;

namespace Seine.Web.Screens;

internal sealed record Registered(IReadOnlyList<Registration> Documents);

internal sealed record CheckedDocument(CopyDocument Document, IReadOnlyList<CopyMatch> Matches);

internal sealed record CopyFindings(IReadOnlyList<CheckedDocument> Documents);

/// <summary>A member has one private collection, which bears their name, and can read the public one.</summary>
internal static class CopyScreens
{
    private const int MostMatchesShown = 20;
    private const int LongestName = 300;

    public static void Map(IEndpointRouteBuilder app)
    {
        var upload = new RequestSizeLimitAttribute(Uploads.MostBytes);
        app.MapPost("/copies/check", Check).WithMetadata(upload).WithSummary("Finds the originals that documents copy from.");
        app.MapGet("/copies/originals", List).WithSummary("The registered originals.");
        app.MapPost("/copies/originals", Register).WithMetadata(upload).WithSummary("Registers originals.");
        app.MapDelete("/copies/originals", Remove).WithSummary("Removes an original.");
    }

    public static void MapUiOnly(IEndpointRouteBuilder app) => app.MapGet("/copies", ShowCheck);

    /// <summary>The collections to read. None stands for all.</summary>
    private static string[] Readable(RequestContext context, string? named) =>
        named is not null ? [named == RegisterOptions.PublicCollection ? named : context.Owner(named)]
        : context.IsAdmin ? [] : [context.Owner(null), RegisterOptions.PublicCollection];

    /// <summary>Takes a text, or files in a multipart form.</summary>
    private static Reply<CopyFindings> Check(RequestContext context, string? id, string? text, string? collection)
    {
        var collections = Readable(context, collection);
        var documents = Uploads.Read(context, id ?? "Pasted text", text).ConvertAll(document => new CheckedDocument(
            document,
            context.Server.HasRegistry ? context.Server.Registry.Check(document.Text, new CopyOptions(), collections) : []));
        return new(new(documents), ShowFindings);
    }

    private static Reply<Paged<Registration>> List(RequestContext context, string? collection, int skip = 0)
    {
        var collections = Readable(context, collection).DefaultIfEmpty().Where(_ => context.Server.HasRegistry);
        var originals = Paged.Of(skip, from =>
            collections.SelectMany(name => context.Server.Registry.ListFirst(from + Paged.Size + 1, name)).Skip(from));
        return new(originals, _ => ShowOriginals(context, originals));
    }

    private static Reply<Registered> Register(RequestContext context, string? id, string? text, string? collection)
    {
        var options = new RegisterOptions { Collection = context.Owner(collection), Owner = context.Owner(null) };
        var name = id?.Trim() ?? Alerts.Alert.OneLine(text ?? "", 60);
        var documents = Uploads.Read(context, name, text);
        if (documents.Select(document => document.Id).Append(options.Collection).Any(one => one.Length is 0 or > LongestName))
        {
            throw new InputException($"The name of a document or a collection has from 1 to {LongestName} characters.");
        }

        List<Registration> saved = [];
        context.Server.Registry.Register(documents, options, saved.AddRange);
        return new(new(saved), _ => Screen.GoTo("/copies/originals", $"Registered {Count(saved.Count, "document")}."));
    }

    private static Reply<Done> Remove(RequestContext context, string id = "", string? collection = null)
    {
        var owner = context.Owner(collection);
        var found = context.Server.HasRegistry ? context.Server.Registry.Find(id) : [];
        var document = found.FirstOrDefault(one => one.Collection == owner) ?? throw HttpStatusException.NotFound("original");
        context.Server.Registry.Remove([document]);
        return Done.Then("/copies/originals", "Removed.");
    }

    private static Screen Frame(string tab, string subtitle, Html body) => new("Copies", $"""
        {Heading("Copies", subtitle)}
        {Tabs("Copies", tab, ("Check a document", "/copies"), ("Originals", "/copies/originals"))}{body}
        """);

    private static Html Sources(int rows) => $"""
        {Lines("Paste a text", "text", [], rows: rows)}
        {Labelled("Or choose files", "Text, HTML, PDF, JSON Lines or CSV, up to 20 MiB in all.", $"""
            <input type="file" name="file" multiple data-most="{Uploads.MostBytes}">
            """)}
        """;

    private static Screen ShowCheck(RequestContext context) => Frame(
        "Check a document", "See which registered originals a document copies from, passage by passage.", $"""
        {If(!context.Server.HasRegistry, $"""
            <p class="note">There is nothing to check against yet. <a href="/copies/originals">Register an original</a> first.</p>
            """)}
        <section class="card">{UploadForm("/copies/check", $"""
            {Sources(rows: 8)}<div class="row"><button class="primary">Check</button></div>
            """)}</section>
        """);

    private static Screen ShowFindings(CopyFindings findings)
    {
        var matches = findings.Documents.SelectMany(one => one.Matches.Select(match => (one.Document, Match: match))).ToList();
        using var sides = new StringWriter(System.Globalization.CultureInfo.InvariantCulture);
        foreach (var (number, (document, match)) in matches.Take(MostMatchesShown).Index())
        {
            SideBySide.Write(sides, document, match, number);
        }

        // The library has escaped the texts.
        var drawn = Html.Empty;
        drawn.AppendLiteral(sides.ToString());
        var summary = $"Copying was found in {findings.Documents.Count(one => one.Matches.Count > 0)} of "
            + $"{Count(findings.Documents.Count, "document")}."
            + (matches.Count > MostMatchesShown ? $" The first {MostMatchesShown} of {matches.Count} matches are shown." : "");
        return new("Copied passages", matches is [] ? Note("No copying was found.", "good") : Of($"{Note(summary)}{drawn}"));
    }

    private static Screen ShowOriginals(RequestContext context, Paged<Registration> originals) => Frame(
        "Originals", "The texts whose copies are looked for. A collection is private unless it is named public.", $"""
        <div class="columns"><div class="stack"><section class="card">{Table(
            originals.Items, "Original|Collection|Registered|#",
            one =>
            [
                $"{one.Id}", Badge(one.Collection), When(one.RegisteredAt),
                If(context.IsAdmin || one.Collection == context.Owner(null), Button(
                    "Remove", Href("/copies/originals/delete", ("id", one.Id), ("collection", one.Collection)), "small",
                    "Remove this original?")),
            ],
            EmptyState("No originals yet", "Register the texts whose copies you want to find."))}</section>
            {originals.Links(context)}</div>
        {Card("Register", UploadForm("/copies/originals", $"""
            {Field("Name", "id", hint: "For a pasted text. A file keeps its own.")}{Sources(rows: 5)}
            {If(context.IsAdmin, Field("Collection", "collection", context.Owner(null)))}
            <div class="row"><button class="primary">Register</button></div>
            """))}</div>
        """);
}
