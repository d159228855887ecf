using System.Net;
using System.Runtime.InteropServices;

namespace Seine.Visiting;

/// <summary>Limits the requests open to one IP address, first come first served. Only addresses in use take memory.</summary>
internal sealed class AddressSlots(int perAddress) : IAddressSlots
{
    private readonly Dictionary<IPAddress, (SemaphoreSlim Slots, int Users)> inUse = [];

    public async ValueTask<bool> EnterAsync(IPAddress address, TimeSpan patience, CancellationToken cancellation)
    {
        var entered = false;
        try
        {
            return entered = await Use(address, +1).WaitAsync(patience, cancellation);
        }
        finally
        {
            if (!entered)
            {
                Use(address, -1);
            }
        }
    }

    public void Leave(IPAddress address) => Use(address, -1).Release();

    private SemaphoreSlim Use(IPAddress address, int change)
    {
        lock (inUse)
        {
            ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(inUse, address, out _);
            var slots = entry.Slots ??= new SemaphoreSlim(perAddress);
            if ((entry.Users += change) == 0)
            {
                inUse.Remove(address);
            }

            return slots;
        }
    }
}
