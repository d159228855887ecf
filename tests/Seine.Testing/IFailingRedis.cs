namespace Seine.Testing;

/// <summary>Redis servers of which one master can die without warning, and come back.</summary>
public interface IFailingRedis : IDisposable
{
    string Address { get; }

    /// <summary>A master, and the replica that would take over from it.</summary>
    Task<(RedisServer Master, RedisServer Replica)> PickAsync();

    /// <summary>Does what an operator must do for the replica of a dead master to take over, if anything.</summary>
    Task PromoteAsync(RedisServer replica) => Task.CompletedTask;
}
