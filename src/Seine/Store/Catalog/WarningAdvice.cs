namespace Seine.Catalog;

/// <summary>What each kind of gap means, and the command that mends it.</summary>
internal static class WarningAdvice
{
    /// <summary>In place of a command, for a crawl that needs its program's hooks.</summary>
    public const string Program = "program";

    private const string Session = "--cookie-file cookies.txt";

    /// <param name="folder">Null for a crawl that has none.</param>
    /// <param name="detail">Why a host was set aside, or the scope that would be wide enough.</param>
    public static string For(string code, string command, string? folder, string? detail, bool isShared = false)
    {
        var place = folder is null ? "DIR" : Quote(folder);

        // A survey asks a site again only when its profile is old, or when it is told to.
        var isProgram = command == Program || folder is null;
        var again = isProgram ? "run the program again"
            : command == "crawl" ? $"seine crawl -o {place}"
            : $"seine parked {place} --requeue && seine {command} -o {place}";
        again += isShared && code is not ("max_time" or "stopped") ? " --change-settings" : "";
        var advice = code switch
        {
            SharedGap.Unchecked => "Redis lost writes, and a worker ended before it could put its own back. Run that worker "
                + "again, or give its folder to 'seine repair'.",
            Problems.Challenge => "The site asks for proof of a browser, which Seine does not fake. Ask the site to admit your "
                + $"crawler, give your own browser's cookies with --cookie-file, or try later: {again}",
            Problems.Login => "The site wants a login. Sign in with a browser and give its cookies (or use --cookie or --user): "
                + $"{again} {Session}",
            Problems.Maintenance => $"The site showed a notice in place of the page. Try later: {again}",
            Problems.NeedsBrowser => $"Scripts build these pages, and they are empty without them: {again} --render",
            Problems.Soft404 => $"The site answers 200 and has no such page. To see what links there: seine export {place}",
            Problems.Truncated => $"The response broke off on every try, and its end may be missing. Try again: {again}",
            Problems.Blocked or GapLog.RateLimited =>
                $"The host is refusing requests for now. Try later and slower: {again} --delay 5s",
            GapLog.Forbidden => $"The site answered 403. If the pages need a login, give a session: {again} {Session}",
            GapLog.Redirected => "These redirect for now, perhaps to a notice or a login. Try later, with a session if "
                + $"they need one: {again}",
            GapLog.Empty => $"The server answered 200 with nothing. Try later: {again}",
            GapLog.Doubtful => $"The answer looks like a passing fault, so the last version stays: seine recrawl {place} --all",
            GapLog.ServerError => $"The server failed on every try. Try later: {again}",
            Reason.HookFailed =>
                "A hook of the program threw. The page's error has its message. Mend the hook, and run it again.",
            "narrow_scope" => $"Links to the same site lie outside the scope. Widen it: {again} --scope {detail}",
            "host_set_aside" =>
                $"A host was set aside{(detail is null ? "" : $": {detail}")}. Try later, waiting longer: {again} --max-wait 1h",
            "max_pages" => $"The crawl reached its limit with URLs still queued: {again} --max-pages none",
            "max_time" or "stopped" => $"The run stopped with URLs still queued. Go on: {again}",
            "over_budget" =>
                $"A host or a domain reached its limit: {again} --max-pages-per-host none --max-pages-per-domain none",
            "too_deep" => $"Links lead deeper than the limit: {again} --depth none",
            "too_large" => $"The body is larger than the limit: {again} --max-size 1GiB",
            "timeout" or "deadline" => $"The server was too slow: {again} --timeout 2m --deadline 30m",
            "private_address" =>
                $"The host has a private address that no seed names. If you trust the links: {again} --allow-private",
            "certificate" => $"The certificate cannot be trusted. If you know the server: {again} --insecure",
            "robots" => $"robots.txt forbids the crawl. If the site is yours: {again} --ignore-robots",
            "unreadable" or "not_rendered" =>
                $"The response is archived, and could not be read whole. To see why: seine explain {place} URL",
            _ => $"The request failed. 'seine explain' says how. Try again: {again}",
        };
        return isProgram ? advice.Replace("again --", "again, with the option that matches --", StringComparison.Ordinal)
            : advice;
    }

    private static string Quote(string path) =>
        path.All(c => char.IsLetterOrDigit(c) || "/._-:+@%".Contains(c)) ? path : $"'{path.Replace("'", @"'\''")}'";
}
