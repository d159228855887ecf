using System.Globalization;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>Reads the Netscape cookie file that curl, wget and browser extensions write. No error quotes its text.</summary>
internal static class CookieFile
{
    private const int MaxBytes = 16 << 20;
    private const string HttpOnly = "#HttpOnly_";

    /// <exception cref="InputException">It cannot be read, is empty, or a line is not a cookie.</exception>
    public static List<Cookie> Read(string path)
    {
        List<Cookie> cookies = [];
        foreach (var (index, text) in ReadText(path).ReplaceLineEndings("\n").Split('\n').Index())
        {
            var line = text.Trim();
            line = line.StartsWith(HttpOnly, StringComparison.OrdinalIgnoreCase) ? line[HttpOnly.Length..] : line;
            if (line is not ([] or ['#', ..]))
            {
                cookies.Add(Parse(line) ?? throw new InputException(
                    $"Line {index + 1} of {path} is not a cookie. Export the file in the Netscape format (cookies.txt), with " +
                    "seven fields a line: domain, TRUE or FALSE, path, TRUE or FALSE, expiry in seconds, name, value."));
            }
        }

        // A failed export leaves an empty file, and the crawl would then store login pages.
        return cookies.Count > 0 ? cookies : throw new InputException($"{path} holds no cookie. Log in, and export it again.");
    }

    private static string ReadText(string path)
    {
        try
        {
            using var reader = new StreamReader(path);
            var text = new char[reader.BaseStream.CanSeek ? Math.Min(reader.BaseStream.Length, MaxBytes) + 1 : MaxBytes + 1];
            var length = reader.ReadBlock(text);

            // Cookies are ASCII, so dropping the zeros reads UTF-16 that has no byte-order mark.
            return length <= MaxBytes
                ? new string(text, 0, length).Replace("\0", "").Replace("\uFEFF", "").TrimEnd('\u001a')
                : throw new InputException($"The cookie file {path} is over 16 MiB. Export only the sites to be crawled.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The cookie file {path} cannot be read. {error.Message}", error);
        }
    }

    private static Cookie? Parse(string line)
    {
        // Pasting turns tabs into spaces.
        var fields = line.Contains('\t')
            ? line.Split('\t', 7, StringSplitOptions.TrimEntries)
            : line.Split(' ', 7, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (fields is not [var domain, var subdomains, var path, var secure, var expiry, var name, .. var value]
            || !bool.TryParse(subdomains, out var includesSubdomains)
            || !bool.TryParse(secure, out var isSecure)
            || !double.TryParse(expiry is "" ? "0" : expiry, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            || !WebUrl.TryParse($"http://{(domain == "::1" ? "[::1]" : domain.TrimStart('.'))}/", null, out var site)
            || !HeaderField.IsValue(line))
        {
            return null;
        }

        return new Cookie(name, value.FirstOrDefault() ?? "", site.Host)
        {
            IncludesSubdomains = includesSubdomains && !site.IsAddress,
            Path = path is "" ? "/" : path,
            Secure = isSecure,
            Expires = seconds is > 0 and < 1e11 ? DateTimeOffset.UnixEpoch.AddSeconds(seconds) : DateTimeOffset.MaxValue,
        };
    }
}
