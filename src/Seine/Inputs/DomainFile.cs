using System.Net;

namespace Seine.Inputs;

/// <summary>A list of domains: one a line, or after an address as in a hosts file. A # starts a comment.</summary>
internal static class DomainFile
{
    public static IEnumerable<string> Read(string path) => TextFile.ReadAllText(path).Split('\n', '\r')
        .Select(line =>
            line.Split('#')[0].Split([' ', '\t', ',', ';', '"', '\u00A0', '\u001A'], StringSplitOptions.RemoveEmptyEntries))
        .SelectMany(words =>
            words is [var first, _, ..] && IPAddress.TryParse(first, out _) ? words[1..].Where(IsNotLocal) : words);

    // A hosts file begins by naming the machine itself.
    private static bool IsNotLocal(string name) => name.Contains('.') && name is not ("localhost.localdomain" or "0.0.0.0");
}
