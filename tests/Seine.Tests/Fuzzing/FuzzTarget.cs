using System.Text;

namespace Seine.Tests.Fuzzing;

/// <summary>A parser, and the sound inputs that its cases are mutated from.</summary>
/// <param name="parse">Throws only for a fault. It catches what the parser is documented to throw for bad input.</param>
internal sealed class FuzzTarget(string name, Action<byte[]> parse, params string[] samples)
{
    public string Name => name;

    public Action<byte[]> Parse => parse;

    public byte[][] Samples { get; } = Array.ConvertAll(samples, Encoding.UTF8.GetBytes);

    /// <summary>Words of the format that the samples lack.</summary>
    public string[] Tokens { get; init; } = [];

    /// <summary>Wrap a mutated sample soundly, as gzip does, so that it gets past the checksums and lengths around it.</summary>
    public Func<byte[], byte[]>[] Envelopes { get; init; } = [];
}
