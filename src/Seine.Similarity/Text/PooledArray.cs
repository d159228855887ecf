using System.Buffers;

namespace Seine.Similarity.Text;

internal static class PooledArray
{
    /// <summary>Exchanges a rented array for one of at least this length, which starts with the items in use.</summary>
    public static void Grow<T>(ref T[] array, int inUse, int length)
    {
        var larger = ArrayPool<T>.Shared.Rent(length);
        array.AsSpan(0, inUse).CopyTo(larger);
        ArrayPool<T>.Shared.Return(array);
        array = larger;
    }
}
