using System.Net;

namespace Seine.Inputs;

/// <summary>A list of domains: one a line, or after an address as in a hosts file. A # starts a comment.</summary>
internal static class DomainFile
{
    private static readonly char[] Separators = [' ', '\t', ',', ';', '"', '\u00A0', '\u001A'];

    public static IEnumerable<string> Read(string path) => TextFile.ReadAllText(path).Split('\n', '\r').SelectMany(NamesIn);

    private static IEnumerable<string> NamesIn(string line)
    {
        var words = line.Split('#')[0].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        return words is [var first, _, ..] && IPAddress.TryParse(first, out _) ? words[1..].Where(IsNotLocal) : words;
    }

    // A hosts file begins by naming the machine itself.
    private static bool IsNotLocal(string name) => name.Contains('.') && name is not ("localhost.localdomain" or "0.0.0.0");
}
