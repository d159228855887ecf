using Parquet;
using Parquet.Schema;

namespace Seine.Inputs;

/// <summary>An open Parquet file. The library is asynchronous only, and this is where it is waited for.</summary>
internal sealed class ParquetTable : IDisposable
{
    private readonly string path;
    private readonly ParquetReader reader;

    public ParquetTable(Stream file, string path)
    {
        this.path = path;
        reader = Guarded(() => ParquetReader.CreateAsync(Seekable(file)).GetAwaiter().GetResult());
        Columns = Guarded(() => reader.Schema.GetDataFields());
    }

    public ParquetSchema Schema => reader.Schema;

    public DataField[] Columns { get; }

    public int Groups => reader.RowGroupCount;

    /// <summary>Reads a column of a row group, which lives only while it is used.</summary>
    public T Read<T>(int group, DataField column, Func<ParquetColumn, T> use)
    {
        using var values = Guarded(() =>
        {
            using var rows = reader.OpenRowGroupReader(group);
            return ParquetColumn.Of(column, rows.ReadRawColumnDataBaseAsync(column).AsTask().GetAwaiter().GetResult(), rows);
        });
        return use(values);
    }

    /// <summary>Writes the chosen rows, with all their columns, as row groups of another file.</summary>
    /// <param name="rows">Counted from 1.</param>
    public void CopyRows(HashSet<long> rows, ParquetWriter writer, ParquetSchema target)
    {
        var first = 1L;
        for (var group = 0; group < Groups; group++)
        {
            var kept = new bool[reader.RowGroups[group].RowCount];
            for (var row = 0; row < kept.Length; row++)
            {
                kept[row] = rows.Contains(first++);
            }

            if (kept.Contains(true))
            {
                using var output = writer.CreateRowGroup();
                foreach (var (column, field) in Columns.Zip(target.GetDataFields()))
                {
                    Read(group, column, values => values.WriteRows(kept, output, field));
                }
            }
        }
    }

    public void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>Parquet is read from its end, so a gzipped file is unpacked first.</summary>
    private static Stream Seekable(Stream file)
    {
        using var content = new UnpackedStream(file);
        var seekable = content.IsGzip ? new MemoryStream() : file;
        if (content.IsGzip)
        {
            content.CopyTo(seekable);
        }

        seekable.Position = 0;
        return seekable;
    }

    // The library reports damage through whichever exception it happens to meet.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var problem = new InputProblem(path, 0, $"This cannot be read as Parquet: {error.Message}");
            throw new InputException(problem.ToString(), error);
        }
    }
}
