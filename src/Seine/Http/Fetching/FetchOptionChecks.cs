namespace Seine.Fetching;

internal static class FetchOptionChecks
{
    /// <exception cref="InputException">A setting cannot be used.</exception>
    public static void Validate(this FetchOptions options)
    {
        if (string.IsNullOrWhiteSpace(options.UserAgent) || !HeaderField.IsValue(options.UserAgent))
        {
            throw new InputException("FetchOptions.UserAgent must be one line of text, such as \"MyBot/1.0\".");
        }

        if (options.Timeout < TimeSpan.Zero || options.Deadline < TimeSpan.Zero)
        {
            throw new InputException("FetchOptions.Timeout and FetchOptions.Deadline cannot be negative. Give 0 for no limit.");
        }

        if (options.MaxSize is < 1 or > 1 << 30)
        {
            throw new InputException("FetchOptions.MaxSize must be between 1 byte and 1GiB, because a body is held in memory.");
        }

        _ = new ResolveRules(options.Resolve);
        _ = ProxyRoute.Of(options, login: null);
    }
}
