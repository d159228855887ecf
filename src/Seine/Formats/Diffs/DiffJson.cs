using System.Text.Json;

namespace Seine.Diffs;

internal static class DiffJson
{
    public static void WriteDiff(this Utf8JsonWriter json, string name, IEnumerable<DiffPart> parts) =>
        json.WriteObjects(name, parts, part =>
        {
            json.WriteString("kind", part.Kind.ToString().ToLowerInvariant());
            json.WriteString("text", part.Text);
        });
}
