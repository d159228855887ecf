namespace Seine.Urls;

/// <summary>A URL, or the reason that there is none.</summary>
internal readonly record struct UrlParse(WebUrl? Url, UrlFault Fault);

internal enum UrlFault
{
    None,
    Malformed,
    OtherScheme,
    TooLong,
}

internal static class UrlFaults
{
    /// <summary>Says what is wrong with a URL that a user gave.</summary>
    public static string Describe(this UrlFault fault, string input) => $"'{Excerpt(input)}' " + fault switch
    {
        UrlFault.OtherScheme => "is not an http or https URL.",
        UrlFault.TooLong => $"is longer than {WebUrl.MaxLength} characters, the limit for a URL.",
        _ => "is not a valid URL. Write it like https://example.com/path.",
    };

    public static InputException ToException(this UrlFault fault, string input) => new(fault.Describe(input));

    /// <summary>The start of the input, without a password or anything that would steer a terminal.</summary>
    private static string Excerpt(string input)
    {
        const int Shown = 80;
        var at = input.LastIndexOf('@');
        var authority = input.IndexOf("//", StringComparison.Ordinal) is >= 0 and var slashes && slashes < at ? slashes : 0;
        if (at > 0 && input.IndexOf(':', authority, at - authority) is >= 0 and var colon)
        {
            input = $"{input[..colon]}:***{input[at..]}";
        }

        return string.Concat(input.Take(Shown).Select(c => char.IsControl(c) ? ' ' : c)) + (input.Length > Shown ? "..." : "");
    }
}
