namespace Seine.Cli.Demo;

/// <summary>
/// A small site with one of each thing that a crawl has to deal with: copies, a redirect, a dead link and a forbidden page.
/// </summary>
internal static class DemoSite
{
    private const string Seine = """
        A seine is a long net that hangs upright in the water, with floats along its top edge and weights along the bottom.
        The crew pays it out in a wide arc around a shoal, then hauls both ends together, so that the fish are gathered into an
        ever smaller pocket. A beach seine is worked from the shore by hand. A purse seine is worked from a boat, and has a line
        through rings at its foot that closes the net from below like a drawstring bag. Either way the mesh decides the catch:
        what is too small swims through, and is there to be met again next season.
        """;

    private const string Knots = """
        A torn net is mended with a flat needle and one knot, the sheet bend, tied over and over. Trim the hole first, so that
        it begins and ends on a knot with three strands. Then work across and back, one row at a time, matching each new mesh
        to its neighbours with two fingers or a wooden gauge.
        """;

    private const string Tides = """
        Fish follow the flood into the shallows and leave with the ebb. The best haul is often made in the last hour of rising
        water, when the current slackens and the net stands straight. Spring tides run hardest, just after the new and the
        full moon, and are best left to heavier gear.
        """;

    public static (int Status, string Headers, string Body) Answer(string path) => path switch
    {
        "/robots.txt" => (200, "Content-Type: text/plain", "User-agent: *\nDisallow: /crew/\n"),
        "/" => Page("The net loft", """
            <p>Notes on nets, and on the water that they are set in.</p>
            <ul>
              <li><a href="/seine?utm_source=front">How a seine works</a> (<a href="/seine/print">to print</a>)
              <li><a href="/mending">Mending a net</a> (<a href="/archive/mending">in the archive</a>)
              <li><a href="/tide-tables">Fishing the tide</a>
              <li><a href="/traps">Pots and traps</a>
            </ul>
            """),
        "/seine" => Page("How a seine works", $"<p>{Seine}</p>"),
        "/seine/print" => Page("How a seine works", $"<p>{Seine} Keep this sheet dry.</p>"),
        "/mending" or "/archive/mending" => Page("Mending a net", $"<p>{Knots}</p>"),
        "/tide-tables" => (301, "Location: /tides", ""),
        "/tides" => Page("Fishing the tide", $"<p>{Tides}</p>"),
        _ => Page("Not found", "<p>Nothing is moored here.</p>") with { Status = 404 },
    };

    private static (int Status, string Headers, string Body) Page(string title, string content) => (
        200, "Content-Type: text/html; charset=utf-8",
        $"""
        <!doctype html><html lang="en"><title>{title}</title>
        <nav><a href="/">Home</a> <a href="/seine">Seines</a> <a href="/tides">Tides</a>
        <a href="/crew/roster">Crew only</a></nav>
        <main><h1>{title}</h1>{content}</main>
        <footer>This site is built into Seine, and is served to this machine alone.</footer></html>
        """);
}
