using System.Text;

namespace Seine.Inputs;

/// <summary>One document of a collection. Its text is converted only if it is asked for in the form it did not come in.</summary>
internal sealed class InputRecord
{
    private string? text;
    private ReadOnlyMemory<byte>? utf8;

    public InputRecord(string id, string text) => (Id, this.text) = (id, text);

    public InputRecord(string id, ReadOnlyMemory<byte> utf8) => (Id, this.utf8) = (id, utf8);

    /// <summary>Its place among all the records of the inputs, from 0. The same on every reading.</summary>
    public long Index { get; set; }

    public string Id { get; }

    public string Text => text ??= Encoding.UTF8.GetString(utf8!.Value.Span);

    /// <summary>The text as valid UTF-8. It stays valid after the reader moves on.</summary>
    public ReadOnlyMemory<byte> Utf8 => utf8 ??= Encoding.UTF8.GetBytes(text!);

    /// <summary>The value of <see cref="InputOptions.RankField"/> as text, or null if the record has none.</summary>
    public string? Rank { get; init; }

    /// <summary>
    /// Under <see cref="InputOptions.WholeFiles"/>, the file whose bytes are this record. The text is then empty.
    /// </summary>
    public InputFile? WholeFile { get; init; }
}

/// <summary>A stretch of a file of records.</summary>
/// <param name="Record">Null for what is no document but belongs with them: a CSV header, a WARC request.</param>
/// <param name="Raw">Its bytes in the file, valid until the next piece is read.</param>
/// <param name="Line">Where it starts, or its row in a Parquet file.</param>
internal readonly record struct InputPiece(InputRecord? Record, ReadOnlyMemory<byte> Raw = default, long Line = 0);
