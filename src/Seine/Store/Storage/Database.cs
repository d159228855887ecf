using System.Runtime.InteropServices;
using Seine.Disks;
using SQLitePCL;

namespace Seine.Storage;

/// <summary>
/// A SQLite connection in WAL mode, with every statement prepared once and arguments bound by position (?1, ?2).
/// One thread uses it at a time: those that share it hold <see cref="Gate"/>.
/// </summary>
internal sealed partial class Database : IDisposable
{
    private const int BusyMilliseconds = 15_000;
    private const int MemoryStatistics = 9;
    private const int NoSuchFile = 2;

    private readonly sqlite3 handle;
    private readonly Dictionary<string, Stack<Statement>> idleStatements = [];
    private readonly List<sqlite3_stmt> prepared = [];
    private bool isUndoingCommit;

    static Database()
    {
        Batteries_V2.Init();

        // Counting its memory would take a lock at each allocation. This is refused, harmlessly, if SQLite is in use already.
        _ = raw.sqlite3_config(MemoryStatistics, 0);
    }

    private Database(string path, string location, int flags)
    {
        Path = path;
        if (raw.sqlite3_open_v2(location, out handle, flags | raw.SQLITE_OPEN_NOMUTEX, null) != raw.SQLITE_OK)
        {
            var fault = handle.IsInvalid || (flags & raw.SQLITE_OPEN_CREATE) == 0 ? null : SystemFault();
            handle.Dispose();
            throw fault ?? new InputException($"{path} cannot be opened. Check that its folder exists and that you may use it.");
        }

        Check(raw.sqlite3_busy_timeout(handle, BusyMilliseconds));
    }

    public string Path { get; }

    public Lock Gate { get; } = new();

    public long LastInsertedId => raw.sqlite3_last_insert_rowid(handle);

    public bool InTransaction => !handle.IsClosed && raw.sqlite3_get_autocommit(handle) == 0;

    /// <summary>Creates the file or brings it to the newest format. Every commit is durable.</summary>
    public static Database OpenToWrite(string path, Schema schema)
    {
        if (WriteRefusal(path) is { } refusal)
        {
            throw DiskFault.Of(path, refusal);
        }

        var fullPath = System.IO.Path.GetFullPath(path);
        return new Database(path, fullPath, raw.SQLITE_OPEN_READWRITE | raw.SQLITE_OPEN_CREATE).SetUp(database =>
        {
            var version = schema.VersionOf(database);
            database.Script(
                "PRAGMA fullfsync = ON; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; "
                + "PRAGMA journal_size_limit = 67108864");
            if (version < schema.Versions.Length)
            {
                schema.Upgrade(database);
            }

            // SQLite syncs the folder for a new log too, but ignores a failure.
            Durable.SyncName(SymbolicLinks.Resolve(path));
        });
    }

    /// <summary>The same, but a read-only file can still be read. Only a write fails, and names the cause.</summary>
    public static Database OpenToWriteIfAllowed(string path, Schema schema)
    {
        if (WriteRefusal(path) is null)
        {
            return OpenToWrite(path, schema);
        }

        var stored = File.Exists(path) ? OpenIfFilled(path, schema) : null;
        if (stored is not null && schema.VersionOf(stored) == schema.Version)
        {
            return stored;
        }

        stored?.Dispose();
        return OpenCopy(path, schema).SetUp(copy => copy.Script("PRAGMA query_only = ON"));
    }

    /// <summary>A temporary database in the newest format, with whatever the file holds.</summary>
    public static Database OpenCopy(string path, Schema schema) =>
        new Database(path, "", raw.SQLITE_OPEN_READWRITE | raw.SQLITE_OPEN_CREATE).SetUp(copy =>
        {
            using (var stored = File.Exists(path) ? OpenIfFilled(path, schema) : null)
            {
                using var backup = stored is null ? null : raw.sqlite3_backup_init(copy.handle, "main", stored.handle, "main");
                copy.Check(backup is null ? raw.SQLITE_OK : raw.sqlite3_backup_step(backup, -1));
            }

            schema.Upgrade(copy);
        });

    /// <summary>Why the file, or the folder that its log needs, is read-only. Null if neither is.</summary>
    public static Exception? WriteRefusal(string path) =>
        SystemCalls.WriteRefusal(path) ?? SystemCalls.WriteRefusal(Durable.FolderOf(SymbolicLinks.Resolve(path)));

    /// <summary>A database with no name. What outgrows its cache goes to a file that not even a kill leaves behind.</summary>
    public static Database OpenTemporary(Schema schema) =>
        new Database($"the temporary {schema.Name}", "", raw.SQLITE_OPEN_READWRITE | raw.SQLITE_OPEN_CREATE)
            .SetUp(schema.Upgrade);

    /// <summary>Opens an existing file, beside its writer if it has one, and can change nothing in it.</summary>
    public static Database OpenToRead(string path, FileFormat schema) => OpenIfFilled(path, schema) ?? throw Empty(path, schema);

    /// <summary>The same, or null where its writer died before it had stored anything.</summary>
    public static Database? OpenIfFilled(string path, FileFormat schema)
    {
        var version = 0;
        var database = Connect(path, connected =>
        {
            connected.Script("PRAGMA query_only = ON");
            version = schema.VersionOf(connected);
        });
        if (version > 0)
        {
            return database;
        }

        database.Dispose();
        return null;
    }

    /// <summary>As <see cref="OpenToRead"/>, but a killed writer's log is not folded into the file on closing.</summary>
    public static Database OpenUntouched(string path, FileFormat schema)
    {
        if (!File.Exists(path + "-wal"))
        {
            return OpenToRead(path, schema);
        }

        var query = File.Exists(path + "-shm") ? "?readonly_shm=1" : "";
        var uri = $"file:{Uri.EscapeDataString(System.IO.Path.GetFullPath(path))}{query}";
        return new Database(path, uri, raw.SQLITE_OPEN_READONLY | raw.SQLITE_OPEN_URI)
            .SetUp(database => _ = schema.VersionOf(database) > 0 ? 0 : throw Empty(path, schema));
    }

    /// <summary>Runs statements that take no arguments.</summary>
    public void Script(string sql) => Check(raw.sqlite3_exec(handle, sql));

    /// <summary>Runs one statement, and returns how many rows it changed.</summary>
    public int Execute(string sql, params ReadOnlySpan<SqlValue> arguments)
    {
        using var statement = Query(sql, arguments);
        _ = statement.MoveNext();
        return raw.sqlite3_changes(handle);
    }

    public Statement Query(string sql, params ReadOnlySpan<SqlValue> arguments)
    {
        if (!idleStatements.TryGetValue(sql, out var idle))
        {
            idleStatements[sql] = idle = [];
        }

        if (!idle.TryPop(out var statement))
        {
            Check(raw.sqlite3_prepare_v3(handle, sql, raw.SQLITE_PREPARE_PERSISTENT, out var compiled));
            prepared.Add(compiled);
            statement = new Statement(this, compiled, idle);
        }

        return statement.Bind(arguments);
    }

    /// <summary>The first column of the first row, or null where there is no row.</summary>
    public long? Number(string sql, params ReadOnlySpan<SqlValue> arguments) => First(sql, row => row.LongOrNull(0), arguments);

    /// <summary>The first row, or the default where there is none.</summary>
    public T? First<T>(string sql, Func<Row, T> read, params ReadOnlySpan<SqlValue> arguments)
    {
        using var statement = Query(sql, arguments);
        return statement.MoveNext() ? read(statement.Current) : default;
    }

    public List<T> All<T>(string sql, Func<Row, T> read, params ReadOnlySpan<SqlValue> arguments)
    {
        List<T> rows = [];
        foreach (var row in Query(sql, arguments))
        {
            rows.Add(read(row));
        }

        return rows;
    }

    /// <summary>The rows, read as they are enumerated.</summary>
    public IEnumerable<T> Stream<T>(string sql, Func<Row, T> read, params SqlValue[] arguments)
    {
        foreach (var row in Query(sql, arguments))
        {
            yield return read(row);
        }
    }

    /// <summary>A reader upgrades nothing, so the file of an older format may lack a newer table.</summary>
    public bool HasTable(string name) => Number("SELECT 1 FROM sqlite_schema WHERE name = ?1", name) is not null;

    /// <summary>Makes durable all that can be read, by a commit that changes nothing.</summary>
    public void SyncLog() => Script($"PRAGMA user_version = {Number("PRAGMA user_version")}");

    /// <summary>Starts to write, after any other writer has finished.</summary>
    public Transaction Begin()
    {
        Execute("BEGIN IMMEDIATE");
        return new Transaction(this);
    }

    /// <summary>Makes the queries that follow see one state of the file.</summary>
    public Transaction Snapshot()
    {
        Execute("BEGIN");
        return new Transaction(this);
    }

    public void Dispose()
    {
        prepared.ForEach(statement => statement.Dispose());
        handle.Dispose();
    }

    /// <summary>Passes on a good result code, and turns any other into an error that a user can act on.</summary>
    public int Check(int code) => code is raw.SQLITE_OK or raw.SQLITE_ROW or raw.SQLITE_DONE ? code : throw Failure(code);

    private static InputException Empty(string path, FileFormat schema) =>
        new($"{path} is an empty {schema.Name}: nothing has been stored in it yet.");

    private static Database Connect(string path, Action<Database> accept)
    {
        var fullPath = System.IO.Path.GetFullPath(path);
        try
        {
            // Only a connection that may write clears away the side files of WAL mode when it closes. It folds the log in first.
            return new Database(path, fullPath, raw.SQLITE_OPEN_READWRITE)
                .SetUp(database => database.Script("PRAGMA fullfsync = ON")).SetUp(accept);
        }
        catch (SeineException e)
            when (e is not InputException && new FileInfo(path + "-wal") is not { Exists: true, Length: > 0 })
        {
            // On read-only or full storage the side files cannot be made. With nothing in the log there is no writer to wait for.
            var uri = $"file:{Uri.EscapeDataString(fullPath)}?immutable=1";
            return new Database(path, uri, raw.SQLITE_OPEN_READONLY | raw.SQLITE_OPEN_URI).SetUp(accept);
        }
        catch (SeineException e) when (e is not InputException && !File.Exists(path + "-shm") && WriteRefusal(path) is not null)
        {
            // A read-only copy with a log and without the log's index. No writer is at work, so the index can lie in memory.
            var uri = $"file:{Uri.EscapeDataString(fullPath)}?vfs={(OperatingSystem.IsWindows() ? "win32" : "unix")}-none";
            return new Database(path, uri, raw.SQLITE_OPEN_READONLY | raw.SQLITE_OPEN_URI)
                .SetUp(database => database.Script("PRAGMA locking_mode = EXCLUSIVE")).SetUp(accept);
        }
    }

    private Exception Failure(int code)
    {
        var (error, isOfSync) = (Explain(code), raw.sqlite3_extended_errcode(handle) == raw.SQLITE_IOERR_FSYNC);
        if (isOfSync && !InTransaction && !isUndoingCommit)
        {
            UndoFailedCommit();
        }

        return error;
    }

    // A commit whose sync failed stays in the log, perhaps in memory only. The next process would take it up and build on it,
    // and a power cut would then take that work too. An empty commit overwrites its start.
    private void UndoFailedCommit()
    {
        isUndoingCommit = true;
        try
        {
            SyncLog();
        }
        catch (SeineException)
        {
            // The first failure is the one to report.
        }
        finally
        {
            isUndoingCommit = false;
        }
    }

    private Exception Explain(int code)
    {
        var detail = raw.sqlite3_errmsg(handle).utf8_to_string();
        return (code & 0xFF) switch
        {
            raw.SQLITE_NOTADB => new InputException($"{Path} is not a Seine database. Choose another path."),
            raw.SQLITE_FULL => DiskFault.Full(Path),
            raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN or raw.SQLITE_PERM when WriteRefusal(Path) is { } refusal =>
                DiskFault.Of(Path, refusal),
            raw.SQLITE_IOERR or raw.SQLITE_CANTOPEN when SystemFault() is { } fault => fault,
            raw.SQLITE_IOERR => DiskFault.Failed(Path, detail),
            raw.SQLITE_CORRUPT => new SeineException($"{Path} is damaged ({detail}). Restore it from a copy."),
            raw.SQLITE_BUSY => new SeineException($"Another process is writing to {Path}. Try again when it has finished."),
            raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN or raw.SQLITE_PERM =>
                new SeineException($"{Path} cannot be written ({detail}). Check the permissions of its folder."),
            _ => new InvalidOperationException($"SQLite refused a statement on {Path}: {detail}"),
        };
    }

    private SeineException? SystemFault() => new IOException(null, SystemErrorOf(handle.DangerousGetHandle())) switch
    {
        var error when DiskFault.IsOfTheDisk(error) => DiskFault.Of(Path, error),

        // When SQLite cannot create a file it tries to read it, and keeps only that error.
        { HResult: NoSuchFile } when Path.Length > 0 && Directory.Exists(Durable.FolderOf(Path)) =>
            DiskFault.Failed(Path, "a file could not be created"),
        _ => null,
    };

    [LibraryImport("e_sqlite3", EntryPoint = "sqlite3_system_errno")]
    private static partial int SystemErrorOf(nint connection);

    private Database SetUp(Action<Database> setUp)
    {
        try
        {
            setUp(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }
}
