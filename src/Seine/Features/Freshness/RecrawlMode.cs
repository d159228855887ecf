namespace Seine.Freshness;

/// <summary>Which pages a recrawl visits.</summary>
public enum RecrawlMode
{
    /// <summary>Those that are due, within the budget.</summary>
    Due,

    /// <summary>Every page, whatever the budget.</summary>
    All,

    /// <summary>Each as it falls due, until the run is stopped.</summary>
    Continuous,
}
