using System.Buffers;

namespace Seine.Fetching;

/// <summary>Bytes that grow at the end, in a rented array.</summary>
internal sealed class PooledBuffer(int expectedLength) : IDisposable
{
    // The shared pool holds on to dozens of arrays of each size, which is too dear for the rare large body.
    private const int LargestPooled = 1 << 20;

    private byte[] array = Rent(expectedLength);

    public int Length { get; set; }

    public ReadOnlyMemory<byte> Written => array.AsMemory(0, Length);

    /// <summary>Room after the end, for at least one byte and at most so many.</summary>
    public Memory<byte> Room(int most)
    {
        if (Length == array.Length)
        {
            var larger = Rent((int)Math.Min(Math.Max(4L * Length, 4096), (long)Length + most));
            Written.CopyTo(larger);
            Return(array);
            array = larger;
        }

        return array.AsMemory(Length, Math.Min(most, array.Length - Length));
    }

    public void Dispose() => Return(Interlocked.Exchange(ref array, []));

    private static byte[] Rent(int length) =>
        length <= LargestPooled ? ArrayPool<byte>.Shared.Rent(length) : GC.AllocateUninitializedArray<byte>(length);

    private static void Return(byte[] array)
    {
        if (array.Length <= LargestPooled)
        {
            ArrayPool<byte>.Shared.Return(array);
        }
    }
}
