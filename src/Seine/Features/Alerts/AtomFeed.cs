using System.Text;
using System.Xml;
using System.Xml.Linq;
using Seine.Units;

namespace Seine.Alerts;

/// <summary>Alerts as an Atom feed (RFC 4287). Everything from a page is of the type text.</summary>
internal static class AtomFeed
{
    private static readonly XNamespace Atom = "http://www.w3.org/2005/Atom";

    /// <summary>An owner's name cannot lead out of the folder, nor clash with one that differs only in case.</summary>
    public static string FileNameOf(string owner) =>
        owner.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c is '_' or '-')
        ? $"{owner}.atom"
        : $"{string.Concat(owner.Where(char.IsAsciiLetterOrDigit))}_.{Alert.IdOf(owner)[..12]}.atom";

    public static void Write(string owner, IReadOnlyList<Alert> alerts, Stream output)
    {
        var feed = new XElement(
            Atom + "feed",
            Text("id", $"urn:seine:feed:{Alert.IdOf(owner)}"),
            Text("title", $"Seine alerts for {owner}"),
            Text("updated", Times.Rfc3339(alerts.Select(alert => alert.At).DefaultIfEmpty(DateTimeOffset.UnixEpoch).Max())),
            new XElement(Atom + "author", Text("name", "Seine")),
            alerts.Select(alert => new XElement(
                Atom + "entry",
                Text("id", $"urn:seine:alert:{alert.Id}"),
                Text("title", alert.Headline),
                Text("updated", Times.Rfc3339(alert.At)),
                new XElement(Atom + "link", new XAttribute("href", alert.Url)),
                Text("summary", alert.Summary),
                Text("content", alert.Body))));
        using var writer = XmlWriter.Create(output, new() { Encoding = new UTF8Encoding(false), Indent = true });
        feed.Save(writer);
    }

    private static XElement Text(string name, string text) => new(Atom + name, Alert.Printable(text));
}
