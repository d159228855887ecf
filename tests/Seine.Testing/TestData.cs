using Xunit;

namespace Seine.Testing;

/// <summary>The public test sets, read in place from the folder that SEINE_TEST_DATA names.</summary>
public static class TestData
{
    /// <summary>The path of a file or folder of the sets. Skips the calling test where they are absent.</summary>
    public static string PathOf(string relativePath)
    {
        var root = Environment.GetEnvironmentVariable("SEINE_TEST_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(root), "SEINE_TEST_DATA does not name the folder of public test sets.");
        return Path.Combine(root!, relativePath);
    }
}
