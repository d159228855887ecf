using Seine.Copies;
using Seine.Similarity.Copies;
using Seine.Web.Markup;
using Seine.Web.Routing;
using static Seine.Web.Markup.Forms;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

/// <summary>A text, or files in a multipart form.</summary>
/// <param name="Collection">By default the caller's own when registering, and all that they may see when checking.</param>
internal sealed record DocumentInput(string? Id = null, string? Text = null, string? Collection = null);

internal sealed record OriginalsInput(string? Collection = null, int Skip = 0);

internal sealed record OriginalInput(string Id = "", string? Collection = null);

internal sealed record Registered(IReadOnlyList<Registration> Documents);

internal sealed record CheckedDocument(CopyDocument Document, IReadOnlyList<CopyMatch> Matches);

internal sealed record CopyFindings(IReadOnlyList<CheckedDocument> Documents);

/// <summary>A member has one private collection, which bears their name, and can read the public one.</summary>
internal static class CopyScreens
{
    private const int MostMatchesShown = 20;
    private const int LongestName = 300;

    public static void Map(RouteTable routes)
    {
        routes.Get<NoInput, Done>("/copies", "", (_, _) => new(""), ShowCheck).IsInApi = false;
        routes.Add<DocumentInput, CopyFindings>(
            "POST", "/copies/check", "Finds the originals that documents copy from.", Check, ShowFindings).TakesUploads = true;
        routes.Get<OriginalsInput, Paged<Registration>>("/copies/originals", "The registered originals.", List, ShowOriginals);
        routes.Add<DocumentInput, Registered>(
            "POST", "/copies/originals", "Registers originals.", Register,
            (_, _, saved) => Screen.GoTo("/copies/originals", $"Registered {Count(saved.Documents.Count, "document")}."))
            .TakesUploads = true;
        routes.Add<OriginalInput, Done>(
            "DELETE", "/copies/originals", "Removes an original.", Remove,
            (_, _, done) => Screen.GoTo("/copies/originals", done.Message));
    }

    /// <summary>The collections to read. None stands for all.</summary>
    private static string[] Readable(Call call, string? named) =>
        named is not null ? [named == RegisterOptions.PublicCollection ? named : call.Owner(named)]
        : call.IsAdmin ? [] : [call.Owner(null), RegisterOptions.PublicCollection];

    private static CopyFindings Check(Call call, DocumentInput input)
    {
        var collections = Readable(call, input.Collection);
        return new(Uploads.Read(call, input.Id ?? "Pasted text", input.Text).ConvertAll(document => new CheckedDocument(
            document,
            call.Station.HasRegistry ? call.Station.Registry.Check(document.Text, new CopyOptions(), collections) : [])));
    }

    private static Paged<Registration> List(Call call, OriginalsInput input)
    {
        var collections = Readable(call, input.Collection).DefaultIfEmpty().Where(_ => call.Station.HasRegistry);
        return Paged.Of(input.Skip, skip =>
            collections.SelectMany(collection => call.Station.Registry.ListFirst(skip + Paged.Size + 1, collection)).Skip(skip));
    }

    private static Registered Register(Call call, DocumentInput input)
    {
        var options = new RegisterOptions { Collection = call.Owner(input.Collection), Owner = call.Owner(null) };
        var name = input.Id?.Trim() ?? Alerts.Alert.OneLine(input.Text ?? "", 60);
        var documents = Uploads.Read(call, name, input.Text);
        if (documents.Select(document => document.Id).Append(options.Collection).Any(id => id.Length is 0 or > LongestName))
        {
            throw new InputException($"The name of a document or a collection has from 1 to {LongestName} characters.");
        }

        List<Registration> saved = [];
        call.Station.Registry.Register(documents, options, saved.AddRange);
        return new(saved);
    }

    private static Done Remove(Call call, OriginalInput input)
    {
        var collection = call.Owner(input.Collection);
        var found = call.Station.HasRegistry ? call.Station.Registry.Find(input.Id) : [];
        var document = found.FirstOrDefault(one => one.Collection == collection) ?? throw Refusal.NoSuch("original");
        call.Station.Registry.Remove([document]);
        return new("Removed.");
    }

    private static Screen Frame(string tab, string lead, Html body) => new("Copies", $"""
        {Heading("Copies", lead)}{Tabs("Copies", tab, ("Check a document", "/copies"), ("Originals", "/copies/originals"))}{body}
        """);

    private static Html Sources(int rows) => $"""
        {Lines("Paste a text", "text", [], rows: rows)}
        {Labelled("Or choose files", "Text, HTML, PDF, JSON Lines or CSV, up to 20 MiB in all.", $"""
            <input type="file" name="file" multiple data-most="{RouteTable.MostUploadBytes}">
            """)}
        """;

    private static Screen ShowCheck(Call call, NoInput input, Done done) => Frame(
        "Check a document", "See which registered originals a document copies from, passage by passage.", $"""
        {If(!call.Station.HasRegistry, $"""
            <p class="note">There is nothing to check against yet. <a href="/copies/originals">Register an original</a> first.</p>
            """)}
        <section class="card">{UploadForm("/copies/check", $"""
            {Sources(rows: 8)}<div class="row"><button class="primary">Check</button></div>
            """)}</section>
        """);

    private static Screen ShowFindings(Call call, DocumentInput input, CopyFindings findings)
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

    private static Screen ShowOriginals(Call call, OriginalsInput input, Paged<Registration> originals) => Frame(
        "Originals", "The texts whose copies are looked for. A collection is private unless it is named public.", $"""
        <div class="columns"><div class="stack"><section class="card">{Table(
            originals.Items, "Original|Collection|Registered|#",
            one =>
            [
                $"{one.Id}", Badge(one.Collection), When(one.RegisteredAt),
                If(call.IsAdmin || one.Collection == call.Owner(null), Button(
                    "Remove", Href("/copies/originals/delete", ("id", one.Id), ("collection", one.Collection)), "small",
                    "Remove this original?")),
            ],
            Nothing("No originals yet", "Register the texts whose copies you want to find."))}</section>
            {originals.Links(call)}</div>
        {Card("Register", UploadForm("/copies/originals", $"""
            {Field("Name", "id", hint: "For a pasted text. A file keeps its own.")}{Sources(rows: 5)}
            {If(call.IsAdmin, Field("Collection", "collection", call.Owner(null)))}
            <div class="row"><button class="primary">Register</button></div>
            """))}</div>
        """);
}
