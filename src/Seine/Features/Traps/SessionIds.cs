using System.Text.RegularExpressions;
using Seine.Catalog;
using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;
using Capture = Seine.Catalog.Capture;

namespace Seine.Traps;

/// <summary>
/// Learns which part of a host's URLs is a session id under a name that is on no list: URLs that differ in it alone keep giving
/// the same text. From then on a page is fetched under one id and no other.
/// </summary>
internal sealed partial class SessionIds
{
    private const double RepeatsToLearn = 8;
    private const int RepeatsPerDifference = 10;

    // An item is named after its id, and a listing behind a cursor leads to other items. A session seldom does either.
    private const double RepeatWithOtherTitle = 0.01;
    private const double RepeatWithOtherLinks = 0.001;

    private readonly RecentCache<ulong, Look> looks = new(Trap.Memory * 2);
    private readonly RecentCache<string, (double Repeats, int Differences)> evidence = new(Trap.Memory / 5);

    /// <summary>Does the reading on the caller's thread, and returns the step that records it.</summary>
    public Action Observe(Capture capture, ContentHashes substance)
    {
        var wordLength = capture.Candidate.SwappedWord().Length;
        var slots = SlotsOf(capture.Candidate.Url, wordLength);
        if (slots.Count == 0)
        {
            return () => { };
        }

        // An id is handed from page to page. A list of products that happen to look alike is not.
        var handedOn = capture.Candidate.Referrer is { } referrer ? SlotsOf(WebUrl.FromHref(referrer), wordLength) : [];
        var links = capture.Links
            .Where(link => link.Kind == OutlinkKind.Link && !SlotsOf(link.Url, wordLength).Exists(slot => slot.IsAmong(slots)))
            .Aggregate(0UL, (sum, link) => sum + Trap.Hash(link.Url.Href));
        var look = new Look(substance, Trap.Hash(capture.Content?.Title), links);
        return () => slots.ForEach(slot => Record(slot, look, slot.IsAmong(handedOn)));
    }

    public Reason? Judge(Candidate candidate) =>
        SlotsOf(candidate.Url, candidate.SwappedWord().Length).Find(IsRepeat) is { Name: { } name }
            ? Trap.Because("trap_session_id", $"a session id trap: the page was fetched already under another id in {name}")
            : null;

    private bool IsRepeat(Slot slot) => evidence.TryGet(slot.Name, out var seen)
        && seen.Repeats >= RepeatsToLearn + RepeatsPerDifference * seen.Differences && looks.TryGet(slot.Rest, out _);

    private void Record(Slot slot, Look look, bool handedOn)
    {
        if (!looks.TryGet(slot.Rest, out var before))
        {
            looks.Set(slot.Rest, look);
            return;
        }

        // What may well be a word counts only where the text is the very same.
        var isSameText = look.Substance.Wording != 0 && look.Substance == before.Substance;
        var weight = !handedOn || (slot.IsWord && !isSameText) ? 0
            : slot.IsNamedSo ? 1
            : before.Links != look.Links ? RepeatWithOtherLinks
            : before.Title != look.Title ? RepeatWithOtherTitle
            : 1;
        evidence.TryGet(slot.Name, out var seen);
        var isRepeat = before.Substance.Gist == look.Substance.Gist;
        evidence.Set(slot.Name, isRepeat ? (seen.Repeats + weight, seen.Differences) : (seen.Repeats, seen.Differences + 1));
    }

    /// <param name="wordLength">Unless it is 0, any value of this length may be an id.</param>
    private static List<Slot> SlotsOf(WebUrl url, int wordLength)
    {
        List<Slot> slots = [];
        var text = url.PathAndQuerySpan;
        var previous = ReadOnlySpan<char>.Empty;
        foreach (var range in text.SplitAny("/?&;"))
        {
            var part = text[range];
            var name = part[..(part.IndexOf('=') + 1)];
            var looksLikeId = Trap.IsToken(part[name.Length..]) || (!name.IsEmpty && SessionName().IsMatch(name));
            if (looksLikeId || (wordLength > 0 && part.Length - name.Length == wordLength))
            {
                var place = name.IsEmpty ? $"{url.Authority} after {previous}/" : $"{url.Authority}'s {name}";
                var rest = Trap.Hash($"{url.Authority}{text[..range.Start]}{name}{text[range.End..]}");
                var isNamedSo = name.Contains("sess", StringComparison.OrdinalIgnoreCase);
                slots.Add(new Slot(place, rest, isNamedSo, IsWord: !looksLikeId));
            }

            previous = part;
        }

        return slots;
    }

    [GeneratedRegex("^s=|^[a-z_]{0,8}(sess|sid=|token|nonce)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SessionName();

    /// <summary>A place in a URL that may hold an id.</summary>
    /// <param name="Rest">The hash of the URL without what stands there.</param>
    /// <param name="IsNamedSo">Its name says that it is a session's.</param>
    /// <param name="IsWord">Only its length suggests an id.</param>
    private sealed record Slot(string Name, ulong Rest, bool IsNamedSo, bool IsWord)
    {
        public bool IsAmong(List<Slot> slots) => slots.Exists(other => other.Name == Name);
    }

    /// <param name="Links">The hash of the links that do not hand the id on.</param>
    private readonly record struct Look(ContentHashes Substance, ulong Title, ulong Links);
}
