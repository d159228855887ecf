using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Seine.Diffs;
using Seine.Units;

namespace Seine.Alerts;

/// <summary>Something that an owner is told. Its title, summary and diff come from a page, so show them as text.</summary>
public sealed record Alert
{
    [JsonConstructor]
    internal Alert(string id, string owner, AlertKind kind, string url, DateTimeOffset at) =>
        (Id, Owner, Kind, Url, At) = (id, owner, kind, url, at);

    /// <summary>The same in every channel and in every retry, so that a receiver can drop repeats.</summary>
    public string Id { get; }

    /// <summary>Who is told.</summary>
    public string Owner { get; }

    /// <summary>What happened.</summary>
    public AlertKind Kind { get; }

    /// <summary>The page.</summary>
    public string Url { get; }

    /// <summary>When the page was fetched.</summary>
    public DateTimeOffset At { get; }

    /// <summary>The watch that raised it, if one did.</summary>
    [JsonInclude]
    public long? WatchId { get; internal init; }

    /// <summary>How well it matches the watch's keywords, or how much of an original is copied, from 0 to 100.</summary>
    [JsonInclude]
    public int Relevance { get; internal init; } = 100;

    /// <summary>That of its watch.</summary>
    [JsonInclude]
    public Urgency Urgency { get; internal init; } = Urgency.Normal;

    /// <summary>The page's title, or its URL if it has none.</summary>
    [JsonInclude]
    public string Title { get; internal init; } = "";

    /// <summary>A few sentences: those around the keywords, or else those that are new.</summary>
    [JsonInclude]
    public string Summary { get; internal init; } = "";

    /// <summary>The keywords that were found, the weightiest first.</summary>
    [JsonInclude]
    public IReadOnlyList<string> Keywords { get; internal init; } = [];

    /// <summary>For an update, the words that changed, with a little of what stands around them.</summary>
    [JsonInclude]
    public IReadOnlyList<DiffPart> Diff { get; internal init; } = [];

    /// <summary>It has been marked as read in the inbox.</summary>
    [JsonIgnore]
    public bool IsRead { get; internal init; }

    /// <summary>One line that names the event and the page.</summary>
    internal string Headline => $"{(Kind == AlertKind.Broken ? "Watch broken" : Kind)}: {Title}";

    internal string Body => string.Join("\n\n", new[] { Summary, Diff.Marked(), Url }.Where(part => part.Length > 0));

    internal static string IdOf(params string[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))), 0, 12);

    /// <summary>Text on one line, without what would end a header or upset an XML reader, and no longer than a limit.</summary>
    internal static string OneLine(string text, int most)
    {
        var words = Printable(WordDiff.Head(text, most * 4)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words) is var line && line.Length <= most ? line : WordDiff.Head(line, most - 1) + "…";
    }

    internal static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        (Rune.IsControl(rune) && rune.Value is not ('\n' or '\t')) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));

    /// <summary>As the webhook and the command line give it.</summary>
    internal void WriteTo(Utf8JsonWriter json)
    {
        json.WriteString("id", Id);
        json.WriteString("owner", Owner);
        json.WriteString("kind", Kind.ToString().ToLower(CultureInfo.InvariantCulture));
        json.WriteString("url", Url);
        json.WriteString("at", Times.Rfc3339(At));
        json.WriteNumberOrNull("watch", WatchId);
        json.WriteNumber("relevance", Relevance);
        json.WriteString("urgency", Urgency.ToString().ToLower(CultureInfo.InvariantCulture));
        json.WriteString("title", Title);
        json.WriteString("summary", Summary);
        json.WriteStrings("keywords", Keywords);
        json.WriteDiff("diff", Diff);
    }
}

/// <summary>What an alert is about.</summary>
public enum AlertKind
{
    /// <summary>A page or a feed entry that the watch had not seen.</summary>
    New,

    /// <summary>A watched page has changed.</summary>
    Updated,

    /// <summary>A watched page is no longer there.</summary>
    Gone,

    /// <summary>The watch no longer works. It passes every threshold, and is said once.</summary>
    Broken,

    /// <summary>A page copies from one of the owner's registered originals.</summary>
    Copy,
}

/// <summary>How soon an owner wants to know.</summary>
public enum Urgency
{
    /// <summary>Fetched after the others.</summary>
    Low,

    /// <summary>The default.</summary>
    Normal,

    /// <summary>Fetched first, and never held back for a digest.</summary>
    High,
}

[JsonSerializable(typeof(Alert))]
[JsonSerializable(typeof(Notifications))]
[JsonSerializable(typeof(MailServer))]
internal sealed partial class AlertJson : JsonSerializerContext
{
    public static string Write(Alert alert) => JsonSerializer.Serialize(alert, Default.Alert);

    public static Alert Read(string json) => JsonSerializer.Deserialize(json, Default.Alert)!;
}
