using System.Net;

namespace Seine.Visiting;

/// <summary>Limits the requests that are open to one IP address.</summary>
internal interface IAddressSlots
{
    /// <summary>Returns false if no slot came free in time.</summary>
    ValueTask<bool> EnterAsync(IPAddress address, TimeSpan patience, CancellationToken cancellation);

    void Leave(IPAddress address);
}
