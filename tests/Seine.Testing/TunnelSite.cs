namespace Seine.Testing;

/// <summary>
/// A site whose pages about herring lie two hops behind hubs that never mention them. Of its five kinds of hub, one leads to
/// herring, and only the words of the links tell the kinds apart.
/// </summary>
public static class TunnelSite
{
    private const int Hubs = 60;
    private const int Fan = 5;

    private static readonly string[] HubKinds = ["Minutes", "Gallery", "Harbour", "Library", "Vacancies"];
    private static readonly string[] RoomKinds = ["Agenda", "Album", "Quay", "Shelf", "Notice"];
    private static readonly string[] Subjects = ["budget", "portrait", "herring", "novel", "salary"];

    public static bool IsTarget(string path) => Parse(path) is [var hub, _, _] && hub % HubKinds.Length == 2;

    public static Reply Answer(ServedRequest request)
    {
        var place = Parse(request.Path);
        var kind = place.FirstOrDefault() % HubKinds.Length;
        string Links(int count, Func<int, string> label) =>
            string.Concat(
                Enumerable.Range(0, count).Select(i => $"<li><a href='/{string.Join('-', [.. place, i])}'>{label(i)} {i}</a>"));

        return request.Path == "/robots.txt" ? Reply.NotFound : Reply.Html(place.Length switch
        {
            0 => $"<p>Welcome to the town.</p>{Links(Hubs, i => HubKinds[i % HubKinds.Length])}",
            1 => $"<p>Open on weekdays, and by appointment.</p>{Links(Fan, _ => RoomKinds[kind])}",
            2 => $"<p>Entries are listed by date.</p>{Links(Fan, _ => "Entry")}",
            _ => $"<p>On {Subjects[kind]}: a note about {Subjects[kind]}, filed as {request.Path}.",
        });
    }

    private static int[] Parse(string path) =>
        [.. path.Split('/', '-').Where(part => part is [>= '0' and <= '9', ..]).Select(int.Parse)];
}
