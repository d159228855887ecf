using Seine.Frontier;
using Seine.Parsing;
using Seine.Storage;

namespace Seine.Traps;

/// <summary>
/// Ends calendars whose pages all differ, by a clock, a counter or a quotation of the day. A page is astray if it is dated in
/// the far future, before there was news to keep, or long ago with next to nothing of its own. Only the links of such pages
/// are refused, and an archive is forgiven its empty stretches as long as they lead to something.
/// </summary>
internal sealed class EndlessCalendars
{
    private const int YearsPlanned = 3;
    private const int YearsRecent = 20;
    private const int EarliestYear = 1_600;

    // A word that varies makes two new pairs of words.
    private const int MostIdlePairs = 6;

    private readonly RecentCache<ulong, bool> pairsSaid = new(Trap.Memory * 2);
    private readonly RecentCache<ulong, string> shapeOfStray = new(Trap.Memory);
    private readonly RecentCache<string, int> strays = new(Trap.Memory / 5);

    /// <summary>Does the reading on the caller's thread. The step that it returns records whether the page is astray.</summary>
    public Func<bool> Observe(Candidate candidate, string shape, PageDate? date, ParsedPage page, int thisYear)
    {
        var isOutOfTime = date is { IsCertain: true } && (date.Year > thisYear + YearsPlanned || date.Year < EarliestYear);
        var pairs = !isOutOfTime && date?.Year < thisYear - YearsRecent ? ContentHashes.WordPairs(page.Text) : null;
        return () =>
        {
            var isAstray = isOutOfTime || (pairs is not null && CountNew(shape, pairs) <= MostIdlePairs);
            if (isAstray)
            {
                shapeOfStray.Set(Trap.Hash(candidate.Url.Href), shape);
                Count(shape, 1);
            }

            return isAstray;
        };
    }

    /// <summary>The page has said something new.</summary>
    public void Credit(Candidate candidate)
    {
        if (shapeOfStray.TryGet(Trap.Hash(candidate.Referrer), out var shape))
        {
            Count(shape, -Trap.PatienceEarned);
        }
    }

    public Reason? Judge(Candidate candidate, string shape) =>
        strays.TryGet(shape, out var count) && count > Trap.Patience && shapeOfStray.TryGet(Trap.Hash(candidate.Referrer), out _)
            ? Trap.Because("trap_calendar", $"an endless calendar: pages like {shape} lead ever further from today")
            : null;

    private void Count(string shape, int change) => strays.Set(shape, (strays.TryGet(shape, out var count) ? count : 0) + change);

    private int CountNew(string shape, List<ulong> pairs)
    {
        var (family, count) = (Trap.Hash(shape), 0);
        foreach (var pair in pairs.Where(pair => !pairsSaid.TryGet(family ^ pair, out _)))
        {
            pairsSaid.Set(family ^ pair, true);
            count++;
        }

        return count;
    }
}
