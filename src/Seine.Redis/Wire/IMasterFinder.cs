using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>Finds the master among servers that are no cluster. One call runs at a time.</summary>
internal interface IMasterFinder
{
    /// <summary>The server to use from now on, or null to stay with the last.</summary>
    Task<ConnectionMultiplexer?> FindAsync();
}
