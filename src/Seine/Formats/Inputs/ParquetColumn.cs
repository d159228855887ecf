using System.Globalization;
using System.Text;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace Seine.Inputs;

/// <summary>
/// One column of one row group as Parquet stores it: a run of entries, each with a repetition level (0 starts a row) and a
/// definition level (the highest has a value). Working on those serves every type and any nesting.
/// </summary>
internal abstract class ParquetColumn : IDisposable
{
    public static ParquetColumn Of(DataField field, RawColumnData data, ParquetRowGroupReader group)
    {
        var type = typeof(Typed<>).MakeGenericType(data.GetType().GenericTypeArguments);
        var entries = checked((int)group.GetMetadata(field)!.MetaData!.NumValues);
        return (ParquetColumn)Activator.CreateInstance(type, field, data, entries)!;
    }

    /// <summary>The value of each row as text, or null. For a column that does not repeat.</summary>
    public abstract string?[] ToStrings();

    /// <summary>Writes the entries of the kept rows, and returns how many there were.</summary>
    public abstract int WriteRows(bool[] kept, ParquetRowGroupWriter output, DataField target);

    public abstract void Dispose();

    private sealed class Typed<T>(DataField field, RawColumnData<T> data, int entries) : ParquetColumn
        where T : struct
    {
        public override string?[] ToStrings()
        {
            var strings = new string?[entries];
            for (int entry = 0, value = 0; entry < entries; entry++)
            {
                strings[entry] = !HasValue(entry) ? null : data.Values[value++] switch
                {
                    ReadOnlyMemory<byte> bytes => Encoding.UTF8.GetString(bytes.Span),
                    DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
                    DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
                    var other => Convert.ToString(other, CultureInfo.InvariantCulture),
                };
            }

            return strings;
        }

        public override int WriteRows(bool[] kept, ParquetRowGroupWriter output, DataField target)
        {
            var (values, definitions, repetitions) = (new List<T>(), new List<int>(), new List<int>());
            for (int entry = 0, value = 0, row = -1; entry < entries; value += HasValue(entry++) ? 1 : 0)
            {
                var repetition = field.MaxRepetitionLevel > 0 ? data.RepetitionLevels[entry] : 0;
                row += repetition == 0 ? 1 : 0;
                if (kept[row])
                {
                    repetitions.Add(repetition);
                    definitions.Add(Definition(entry));
                    values.AddRange(data.Values.Slice(value, HasValue(entry) ? 1 : 0));
                }
            }

            var defined = Levels(definitions, field.MaxDefinitionLevel);
            var repeated = Levels(repetitions, field.MaxRepetitionLevel);
            output.WriteAllPartsAsync<T>(target, values.ToArray(), defined, repeated, default).GetAwaiter().GetResult();
            return definitions.Count;
        }

        public override void Dispose() => data.Dispose();

        private static ReadOnlyMemory<int>? Levels(List<int> levels, int highest) =>
            highest > 0 ? levels.ToArray() : default(ReadOnlyMemory<int>?);

        private int Definition(int entry) => field.MaxDefinitionLevel > 0 ? data.DefinitionLevels[entry] : 0;

        private bool HasValue(int entry) => Definition(entry) == field.MaxDefinitionLevel;
    }
}
