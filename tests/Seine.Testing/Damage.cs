namespace Seine.Testing;

/// <summary>Damaged copies of a sound file, the same on every run, for property tests of parsers.</summary>
public static class Damage
{
    /// <summary>Each copy has up to four bytes overwritten, stretches dropped or stretches repeated elsewhere.</summary>
    public static IEnumerable<byte[]> Of(byte[] sound, int copies)
    {
        var random = new Random(sound.Length);
        for (var copy = 0; copy < copies; copy++)
        {
            var bytes = sound;
            for (var edits = random.Next(1, 5); edits > 0 && bytes.Length > 0; edits--)
            {
                var (at, from) = (random.Next(bytes.Length), random.Next(bytes.Length));
                bytes = random.Next(5) switch
                {
                    0 => bytes[..at],
                    1 => [.. bytes[..at], .. bytes.Skip(at + random.Next(1, 20))],
                    2 => [.. bytes[..at], .. bytes.Skip(from).Take(random.Next(1, 40)), .. bytes[at..]],
                    _ => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                };
            }

            yield return bytes;
        }
    }
}
