using Seine.Catalog;

namespace Seine.Steering;

/// <summary>Where people leave orders for a crawl, whether or not it is running.</summary>
internal interface ICommandLog
{
    /// <summary>The name under which a catalog keeps how far it has read in this book.</summary>
    string PositionKey { get; }

    /// <summary>Appends orders that each worker carries out once.</summary>
    ValueTask PostAsync(IReadOnlyList<ControlCommand> commands);

    /// <summary>Gives or withdraws an order that stands, and returns whether that changed anything.</summary>
    ValueTask<bool> SetAsync(string standing, bool holds);

    /// <summary>All that stands, and some of the orders that follow a position.</summary>
    ValueTask<CommandBatch> ReadAsync(long after, int most);

    /// <summary>There may be new commands, so the next read must not be answered from memory.</summary>
    void Invalidate()
    {
    }
}

/// <param name="Position">That of the last of the orders.</param>
internal sealed record CommandBatch(IReadOnlyList<string> Standing, IReadOnlyList<ControlCommand> Commands, long Position)
{
    public const string Paused = ControlTables.Paused;
    public const string Deleted = "deleted";
    public const string Exclude = "exclude ";

    public SteeringState State => new(
        Standing.Contains(Paused),
        [.. Standing.Where(text => text.StartsWith(Exclude, StringComparison.Ordinal)).Select(text => text[Exclude.Length..])
            .Order()]);
}
