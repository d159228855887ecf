using Seine.Storage;

namespace Seine.Alerts;

/// <summary>Questions about the alerts that wait to be sent, for a process that sends none itself.</summary>
internal static class DeliveryQueries
{
    public static bool IsAnyDue(Database control, DateTimeOffset now) =>
        control.Number("SELECT 1 FROM deliveries WHERE due <= ?1", now) is not null;
}
