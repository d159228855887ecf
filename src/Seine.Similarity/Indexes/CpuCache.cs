using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Seine.Similarity.Indexes;

/// <summary>Hints to the processor's cache. A hint cannot fault, so it does no harm if the collector moves the target.</summary>
internal static unsafe class CpuCache
{
    private const int Line = 64;

    /// <summary>Starts loading an item, so that many misses overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(in T item)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in item));
        }
    }

    /// <summary>Starts loading an array's length, and three lines from an index on, without waiting for either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(T[] array, int index)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            var length = (byte*)Unsafe.As<T[], nint>(ref array) + sizeof(nint);
            var first = length + sizeof(nint) + ((nint)index * sizeof(T));
            Sse.Prefetch0(length);
            Sse.Prefetch0(first);
            Sse.Prefetch0(first + Line);
            Sse.Prefetch0(first + (2 * Line));
        }
    }
}
