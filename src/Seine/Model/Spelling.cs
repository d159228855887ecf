namespace Seine;

/// <summary>Finds the name that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>"Did you mean x? ", or nothing where no name is close.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        var plain = typed.TrimStart('-').ToLowerInvariant();
        var closest = plain.Length is 0 or > 100 ? null : known
            .Select(name => (Name: name, Distance: Distance(plain, name.TrimStart('-'))))
            .Where(match =>
                match.Distance <= Math.Max(2, plain.Length / 3) || match.Name.Contains(plain, StringComparison.Ordinal))
            .OrderBy(match => match.Distance)
            .Select(match => match.Name)
            .FirstOrDefault();
        return closest is null ? "" : $"Did you mean {closest}? ";
    }

    private static int Distance(string a, string b)
    {
        var edits = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = edits[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = edits[j];
                edits[j] = Math.Min(replaced, Math.Min(edits[j], edits[j - 1]) + 1);
            }
        }

        return edits[^1];
    }
}
