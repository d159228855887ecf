namespace Seine.Storage;

internal static class PackedNumber
{
    /// <summary>Reads what <see cref="BinaryWriter.Write7BitEncodedInt64"/> wrote, in place, and moves past it.</summary>
    public static long Read(ReadOnlySpan<byte> bytes, ref int at)
    {
        var number = 0L;
        for (var shift = 0; ; shift += 7)
        {
            var part = bytes[at++];
            number |= (part & 0x7FL) << shift;
            if (part < 0x80)
            {
                return number;
            }
        }
    }
}
