using Seine.Units;

namespace Seine.Tests.Units;

public sealed class UnitTests
{
    [Theory]
    [InlineData("0", 0)]
    [InlineData("250ms", 250)]
    [InlineData(" 1.5 S ", 1_500)]
    [InlineData("1h30m", 5_400_000)]
    [InlineData("7d", 604_800_000)]
    public void Durations_are_read_and_written_back(string text, long milliseconds)
    {
        var duration = Durations.Parse(text);
        Assert.Equal(milliseconds, duration.TotalMilliseconds);
        Assert.Equal(duration, Durations.Parse(Durations.Exact(duration)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("5")]
    [InlineData("-1s")]
    [InlineData("1,5s")]
    [InlineData("soon")]
    [InlineData("99999999999999d")]
    public void A_bad_duration_is_named(string text) =>
        Assert.Contains($"'{text}'", Assert.Throws<InputException>(() => Durations.Parse(text)).Message);

    [Theory]
    [InlineData("801", 801)]
    [InlineData("500KB", 500_000)]
    [InlineData("2MiB", 2_097_152)]
    [InlineData("1.5 gb", 1_500_000_000)]
    public void Sizes_are_read_and_written_back(string text, long bytes)
    {
        Assert.Equal(bytes, Sizes.Parse(text));
        Assert.Equal(bytes, Sizes.Parse(Sizes.Exact(bytes)));
    }

    [Theory]
    [InlineData("MB")]
    [InlineData("5iB")]
    [InlineData("5 parsecs")]
    public void A_bad_size_is_named(string text) =>
        Assert.Contains($"'{text}'", Assert.Throws<InputException>(() => Sizes.Parse(text)).Message);
}
