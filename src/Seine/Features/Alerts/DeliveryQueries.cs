using Seine.Storage;

namespace Seine.Alerts;

/// <summary>Questions about the alerts that wait to be sent, for a process that sends none itself.</summary>
internal static class DeliveryQueries
{
    /// <summary>When a delivery is due that its receiver has refused for good.</summary>
    public static DateTimeOffset Never { get; } = new(9999, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static bool IsAnyDue(Database control, DateTimeOffset now) =>
        control.Number("SELECT 1 FROM deliveries WHERE due <= ?1", now) is not null;
}
