namespace Seine.Rendering;

/// <summary>Finds the user's Chromium, or a browser built on it. Seine never downloads one.</summary>
internal static class ChromiumFinder
{
    private static readonly string[] Names =
        ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge", "chrome.exe", "msedge.exe"];

    private static readonly string[] UsualPlaces =
    [
        "/usr/bin/chromium",
        "/snap/bin/chromium",
        "/opt/google/chrome/chrome",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
        @"%ProgramFiles%\Google\Chrome\Application\chrome.exe",
        @"%LocalAppData%\Google\Chrome\Application\chrome.exe",
        @"%ProgramFiles(x86)%\Microsoft\Edge\Application\msedge.exe",
    ];

    /// <param name="chosen">A path, or a name to look for on the PATH.</param>
    /// <exception cref="InputException">There is no such program.</exception>
    public static string Find(string? chosen)
    {
        var candidates = chosen is null
            ? Names.SelectMany(OnPath).Concat(UsualPlaces.Select(Environment.ExpandEnvironmentVariables).Where(Path.IsPathRooted))
            : OnPath(chosen).Append(chosen);
        return candidates.Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault() ?? throw new InputException(
            $"CrawlOptions.Render needs Chromium, and {(chosen is null ? "none was found" : $"there is none at {chosen}")}. "
            + "Install it (Debian: sudo apt install chromium; macOS and Windows: Google Chrome), "
            + "or name its program with CrawlOptions.Browser.");
    }

    private static IEnumerable<string> OnPath(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Where(Path.IsPathRooted).Select(folder => Path.Combine(folder, name));
}
