using Seine.Storage;

namespace Seine.Tests.Storage;

public sealed class DatabaseTests : IDisposable
{
    private static readonly Schema First = new("notebook", 7, "CREATE TABLE notes(value)");
    private static readonly Schema Second = First with { Versions = [.. First.Versions, "ALTER TABLE notes ADD author"] };

    private readonly TempFolder folder = new();

    private string File => folder["a?b#c.db"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("'); DROP TABLE notes; --")]
    [InlineData("nul \0 and 漢字 😀")]
    public void Text_comes_back_as_it_went_in(string text)
    {
        using var database = Database.OpenToWrite(File, First);
        database.Execute("INSERT INTO notes VALUES (?1)", text);
        Assert.Equal(text, database.First("SELECT value FROM notes", row => row.TextOrNull(0)));
    }

    [Fact]
    public void A_transaction_that_is_not_committed_leaves_nothing()
    {
        using var database = Database.OpenToWrite(File, First);
        using (database.Begin())
        {
            database.Execute("INSERT INTO notes VALUES (1)");
        }

        Assert.Equal(0, database.Number("SELECT count(*) FROM notes"));
    }

    [Fact]
    public void An_older_file_is_upgraded_with_its_rows_and_then_refused_by_the_older_program()
    {
        using (var old = Database.OpenToWrite(File, First))
        {
            old.Execute("INSERT INTO notes VALUES (5)");
        }

        using (var upgraded = Database.OpenToWrite(File, Second))
        {
            Assert.Equal(5, upgraded.Number("SELECT value FROM notes WHERE author IS NULL"));
        }

        Assert.Contains("newer Seine", Assert.Throws<InputException>(() => Database.OpenToRead(File, First)).Message);
    }

    [Fact]
    public void A_file_of_another_kind_is_refused_and_left_alone()
    {
        Database.OpenToWrite(File, First).Dispose();
        var before = System.IO.File.ReadAllBytes(File);

        var refusal =
            Assert.Throws<InputException>(() => Database.OpenToWrite(File, new Schema("diary", 8, "CREATE TABLE days(x)")));

        Assert.Contains("not a Seine diary", refusal.Message);
        Assert.Equal(before, System.IO.File.ReadAllBytes(File));
    }

    [Fact]
    public void A_full_database_names_the_disk()
    {
        using var database = Database.OpenToWrite(File, First);
        database.Script("PRAGMA max_page_count = 4");
        var error = Assert.Throws<SeineException>(() => database.Execute("INSERT INTO notes VALUES (?1)", new byte[100_000]));
        Assert.Contains("is full", error.Message);
    }
}
