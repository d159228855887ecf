using System.Runtime.Intrinsics;

namespace Seine.Similarity.Fingerprints;

/// <summary>A vector of 32-bit lanes. A kernel is written once over this, and compiled for each width.</summary>
internal interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Repeat(uint value);

    static abstract TVector Load(ReadOnlySpan<uint> values);

    static abstract void Store(TVector vector, Span<uint> values);

    static abstract TVector Multiply(TVector left, TVector right);

    static abstract TVector Min(TVector left, TVector right);

    /// <summary>sum + ((bits >> shift) &amp; mask)</summary>
    static abstract TVector AddBits(TVector sum, TVector bits, int shift, TVector mask);

    /// <summary>The sum of the vector read as 64-bit lanes.</summary>
    static abstract ulong SumPairs(TVector vector);
}

internal readonly struct Lanes128 : ILanes<Vector128<uint>>
{
    public static int Count => Vector128<uint>.Count;

    public static Vector128<uint> Repeat(uint value) => Vector128.Create(value);

    public static Vector128<uint> Load(ReadOnlySpan<uint> values) => Vector128.Create(values);

    public static void Store(Vector128<uint> vector, Span<uint> values) => vector.CopyTo(values);

    public static Vector128<uint> Multiply(Vector128<uint> left, Vector128<uint> right) => left * right;

    public static Vector128<uint> Min(Vector128<uint> left, Vector128<uint> right) => Vector128.Min(left, right);

    public static Vector128<uint> AddBits(Vector128<uint> sum, Vector128<uint> bits, int shift, Vector128<uint> mask) =>
        sum + ((bits >>> shift) & mask);

    public static ulong SumPairs(Vector128<uint> vector) => Vector128.Sum(vector.AsUInt64());
}

internal readonly struct Lanes256 : ILanes<Vector256<uint>>
{
    public static int Count => Vector256<uint>.Count;

    public static Vector256<uint> Repeat(uint value) => Vector256.Create(value);

    public static Vector256<uint> Load(ReadOnlySpan<uint> values) => Vector256.Create(values);

    public static void Store(Vector256<uint> vector, Span<uint> values) => vector.CopyTo(values);

    public static Vector256<uint> Multiply(Vector256<uint> left, Vector256<uint> right) => left * right;

    public static Vector256<uint> Min(Vector256<uint> left, Vector256<uint> right) => Vector256.Min(left, right);

    public static Vector256<uint> AddBits(Vector256<uint> sum, Vector256<uint> bits, int shift, Vector256<uint> mask) =>
        sum + ((bits >>> shift) & mask);

    public static ulong SumPairs(Vector256<uint> vector) => Vector256.Sum(vector.AsUInt64());
}

internal readonly struct Lanes512 : ILanes<Vector512<uint>>
{
    public static int Count => Vector512<uint>.Count;

    public static Vector512<uint> Repeat(uint value) => Vector512.Create(value);

    public static Vector512<uint> Load(ReadOnlySpan<uint> values) => Vector512.Create(values);

    public static void Store(Vector512<uint> vector, Span<uint> values) => vector.CopyTo(values);

    public static Vector512<uint> Multiply(Vector512<uint> left, Vector512<uint> right) => left * right;

    public static Vector512<uint> Min(Vector512<uint> left, Vector512<uint> right) => Vector512.Min(left, right);

    public static Vector512<uint> AddBits(Vector512<uint> sum, Vector512<uint> bits, int shift, Vector512<uint> mask) =>
        sum + ((bits >>> shift) & mask);

    public static ulong SumPairs(Vector512<uint> vector) => Vector512.Sum(vector.AsUInt64());
}
