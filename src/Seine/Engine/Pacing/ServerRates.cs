using System.Net;
using System.Runtime.InteropServices;
using Seine.Storage;

namespace Seine.Pacing;

/// <summary>
/// Each server's transfer rate for every hour of a working day and of a weekend day, as in Diligenti, Maggini, Pucci and
/// Scarselli, "Design of a Crawler with Bounded Bandwidth". A measurement moves an hour's estimate by k·exp(-d²/σ²), where d is
/// the minutes between the two.
/// </summary>
internal sealed class ServerRates(Database database, TimeProvider time)
{
    private const double K = 0.3;
    private const double Sigma = 120;
    private const int Hours = 24;
    private const double MinutesInDay = Hours * 60;

    /// <summary>Bytes a second, or null for a server never measured.</summary>
    public double? Predict(IPAddress address)
    {
        var now = time.GetLocalNow();
        lock (database.Gate)
        {
            return Load(address)?[FirstSlot(now) + now.Hour];
        }
    }

    public void Observe(IPAddress address, double rate)
    {
        var now = time.GetLocalNow();
        lock (database.Gate)
        {
            var rates = Load(address) ?? [.. Enumerable.Repeat((float)rate, 2 * Hours)];
            for (var hour = 0; hour < Hours; hour++)
            {
                var apart = Math.IEEERemainder(now.TimeOfDay.TotalMinutes - (hour + 0.5) * 60, MinutesInDay);
                ref var estimate = ref rates[FirstSlot(now) + hour];
                estimate += (float)(K * Math.Exp(-apart * apart / (Sigma * Sigma)) * (rate - estimate));
            }

            var stored = MemoryMarshal.AsBytes(rates.AsSpan()).ToArray();
            database.Execute("INSERT OR REPLACE INTO server_rates VALUES (?1, ?2)", $"{address}", stored);
        }
    }

    private static int FirstSlot(DateTimeOffset now) => now.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? Hours : 0;

    private float[]? Load(IPAddress address) => database.First(
        "SELECT rates FROM server_rates WHERE address = ?1",
        row => MemoryMarshal.Cast<byte, float>(row.Bytes(0)).ToArray(),
        $"{address}");
}
