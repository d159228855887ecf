using System.Text.RegularExpressions;
using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>
/// Learns which part of a host's URLs is a session id under a name that is on no list: URLs that differ in it alone keep giving
/// the same text. From then on a page is fetched under one id and no other.
/// </summary>
internal sealed partial class SessionIds
{
    private const int RepeatsToLearn = 8;
    private const int RepeatsPerDifference = 10;

    private readonly RecentCache<ulong, ulong> wordings = new(Trap.Memory * 2);
    private readonly RecentCache<string, (int Repeats, int Differences)> evidence = new(Trap.Memory / 5);

    /// <summary>Does the reading on the caller's thread, and returns the step that records it.</summary>
    public Action Observe(Candidate candidate, Substance substance)
    {
        var slots = SlotsOf(candidate.Url);

        // An id is handed from page to page. A list of products that happen to look alike is not.
        var handedOn = slots.Count > 0 && candidate.Referrer is { } referrer ? SlotsOf(WebUrl.FromHref(referrer)) : [];
        return () => slots.ForEach(slot => Record(slot, substance.Gist, handedOn.Exists(other => other.Name == slot.Name)));
    }

    public Reason? Judge(Candidate candidate) => SlotsOf(candidate.Url).Find(IsRepeat) is { Name: { } name }
        ? Trap.Because("trap_session_id", $"a session id trap: the page was fetched already under another id in {name}")
        : null;

    private bool IsRepeat(Slot slot) => evidence.TryGet(slot.Name, out var seen)
        && seen.Repeats >= RepeatsToLearn + RepeatsPerDifference * seen.Differences && wordings.TryGet(slot.Rest, out _);

    private void Record(Slot slot, ulong gist, bool handedOn)
    {
        if (!wordings.TryGet(slot.Rest, out var before))
        {
            wordings.Set(slot.Rest, gist);
            return;
        }

        evidence.TryGet(slot.Name, out var seen);
        evidence.Set(slot.Name, before == gist ? (seen.Repeats + (handedOn ? 1 : 0), seen.Differences) : (seen.Repeats, seen.Differences + 1));
    }

    private static List<Slot> SlotsOf(WebUrl url)
    {
        List<Slot> slots = [];
        var text = url.PathAndQuerySpan;
        var previous = ReadOnlySpan<char>.Empty;
        foreach (var range in text.SplitAny("/?&;"))
        {
            var part = text[range];
            var name = part[..(part.IndexOf('=') + 1)];
            if (Trap.IsToken(part[name.Length..]) || (!name.IsEmpty && SessionName().IsMatch(name)))
            {
                var place = name.IsEmpty ? $"{url.Authority} after {previous}/" : $"{url.Authority}'s {name}";
                slots.Add(new Slot(place, Trap.Hash($"{url.Authority}{text[..range.Start]}{name}{text[range.End..]}")));
            }

            previous = part;
        }

        return slots;
    }

    [GeneratedRegex("^s=|^[a-z_]{0,8}(sess|sid=|token|nonce)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SessionName();

    /// <summary>A place in a URL that may hold an id.</summary>
    /// <param name="Rest">The hash of the URL without what stands there.</param>
    private readonly record struct Slot(string Name, ulong Rest);
}
