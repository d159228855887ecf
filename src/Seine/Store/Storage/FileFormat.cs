namespace Seine.Storage;

/// <summary>One kind of SQLite file, as far as a reader must know it.</summary>
/// <param name="Name">What users call it, as in "not a Seine crawl catalog".</param>
/// <param name="ApplicationId">Tells this kind of file from every other.</param>
/// <param name="Version">The newest version of the format.</param>
internal record FileFormat(string Name, int ApplicationId, int Version)
{
    /// <summary>The file's format version, which is 0 while it is empty. Refuses a foreign or newer file.</summary>
    public int VersionOf(Database database)
    {
        // One statement sees one snapshot, even while another process is creating the file.
        var (id, version, tables) = database.All(
            """
            SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
            FROM pragma_application_id, pragma_user_version
            """,
            row => (row.Int(0), row.Int(1), row.Int(2)))[0];
        if (id != ApplicationId && (id, version, tables) != (0, 0, 0))
        {
            throw new InputException($"{database.Path} is not a Seine {Name}. Choose another path.");
        }

        return version <= Version
            ? version
            : throw new InputException(
                $"{database.Path} was written by a newer Seine (format {version}; this one reads up to {Version}). "
                + "Upgrade Seine to use it.");
    }
}
