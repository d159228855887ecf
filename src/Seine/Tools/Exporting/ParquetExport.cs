using Parquet;
using Parquet.Schema;
using Seine.Catalog;

namespace Seine.Exporting;

internal static class ParquetExport
{
    // A row group is held in memory, so it ends at whichever comes first.
    private const int GroupRows = 20_000;
    private const int GroupCharacters = 16_000_000;

    public static async Task WriteAsync(IEnumerable<Page> pages, Stream output)
    {
        var fields = PageColumns.All.Select(FieldOf).ToArray();
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), output);
        foreach (var rows in Groups(pages))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in PageColumns.All.Zip(fields))
            {
                await WriteAsync(group, field, column.Type, rows.ConvertAll(page => column.Value(page)));
            }
        }
    }

    private static DataField FieldOf(Column column) =>
        column.Type == typeof(DateTimeOffset?)
            ? new DateTimeDataField(
                column.Name, DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Millis, isNullable: true)
            : new DataField(column.Name, column.Type.IsValueType ? column.Type : typeof(string), isNullable: true);

    private static Task WriteAsync(ParquetRowGroupWriter group, DataField field, Type type, List<object?> values)
    {
        Task Write<T>(IEnumerable<T?> cells) where T : struct => group.WriteAsync(field, new ReadOnlyMemory<T?>([.. cells]));

        return type == typeof(int?) ? Write(values.Cast<int?>())
            : type == typeof(long?) ? Write(values.Cast<long?>())
            : type == typeof(double?) ? Write(values.Cast<double?>())
            : type == typeof(bool?) ? Write(values.Cast<bool?>())
            : type == typeof(DateTimeOffset?) ? Write(values.Cast<DateTimeOffset?>().Select(time => time?.UtcDateTime))
            : group.WriteAsync(field, values.ConvertAll(PageColumns.AsText));
    }

    private static IEnumerable<List<Page>> Groups(IEnumerable<Page> pages)
    {
        var (group, characters) = (new List<Page>(), 0L);
        foreach (var page in pages)
        {
            group.Add(page);
            if ((characters += page.Text.Length) >= GroupCharacters || group.Count == GroupRows)
            {
                yield return group;
                (group, characters) = ([], 0);
            }
        }

        if (group.Count > 0)
        {
            yield return group;
        }
    }
}
