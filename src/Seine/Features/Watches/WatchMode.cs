namespace Seine.Watching;

/// <summary>How long the watch service runs.</summary>
public enum WatchMode
{
    /// <summary>Until it is stopped.</summary>
    Continuous,

    /// <summary>It checks what is due, delivers the alerts and ends.</summary>
    Once,

    /// <summary>The same, for every watched page, due or not.</summary>
    All,
}
