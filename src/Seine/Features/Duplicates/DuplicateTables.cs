namespace Seine.Duplicates;

/// <summary>
/// The catalog's duplicate groups. A content is a main text, by its id, or a payload without one, by its id negated. The pages
/// that hold a content are exact copies, and one of them, its leader, stands for it. A content that resembles another names it as
/// its winner.
/// <c>duplicates</c> and <c>groups</c> spell out the result for readers. <c>matches</c> holds the pages that, going by their
/// sketches, repeat a page in another worker's folder.
/// </summary>
internal static class DuplicateTables
{
    private const string Grow = """
        INSERT INTO groups SELECT id, url, 1 FROM urls WHERE id = new.winner_id ON CONFLICT DO UPDATE SET members = members + 1;
        """;

    private const string Shrink = """
        DELETE FROM groups WHERE winner_id = old.winner_id AND members = 1;
        UPDATE groups SET members = members - 1 WHERE winner_id = old.winner_id;
        """;

    public const string Script = $"""
        CREATE TABLE sketches(text_id INTEGER PRIMARY KEY, simhash INTEGER NOT NULL, sketch BLOB NOT NULL);
        CREATE TABLE signatures(text_id INTEGER PRIMARY KEY, signature BLOB NOT NULL);
        CREATE TABLE holders(url_id INTEGER PRIMARY KEY, content INTEGER NOT NULL);
        CREATE INDEX holders_by_content ON holders(content);
        CREATE TABLE contents(
          id INTEGER PRIMARY KEY, leader_id INTEGER NOT NULL, winner INTEGER, similarity REAL NOT NULL DEFAULT 1,
          doubtful INTEGER NOT NULL DEFAULT 0);
        CREATE INDEX contents_by_winner ON contents(winner) WHERE winner IS NOT NULL;
        CREATE TABLE grouping(threshold REAL NOT NULL, settled_with TEXT);

        CREATE TABLE band_runs(id INTEGER PRIMARY KEY, texts BLOB NOT NULL, entries BLOB NOT NULL);
        CREATE TABLE band_log(id INTEGER PRIMARY KEY, texts BLOB NOT NULL, entries BLOB NOT NULL);
        CREATE TABLE band_removals(run INTEGER, slot INTEGER, PRIMARY KEY(run, slot)) WITHOUT ROWID;

        CREATE TABLE duplicates(url_id INTEGER PRIMARY KEY, winner_id INTEGER NOT NULL, similarity REAL NOT NULL);
        CREATE INDEX duplicates_by_winner ON duplicates(winner_id);
        CREATE TABLE groups(winner_id INTEGER PRIMARY KEY, url TEXT NOT NULL, members INTEGER NOT NULL);
        CREATE INDEX groups_by_size ON groups(members DESC, url);
        CREATE TRIGGER group_joined AFTER INSERT ON duplicates BEGIN {Grow} END;
        CREATE TRIGGER group_left AFTER DELETE ON duplicates BEGIN {Shrink} END;
        CREATE TRIGGER group_changed AFTER UPDATE OF winner_id ON duplicates BEGIN {Shrink} {Grow} END;

        CREATE TABLE mirrors(
          id INTEGER PRIMARY KEY, host TEXT NOT NULL, original TEXT NOT NULL, prefix TEXT NOT NULL, original_prefix TEXT NOT NULL,
          credit INTEGER NOT NULL, agreed INTEGER NOT NULL, turns INTEGER NOT NULL, verdict INTEGER NOT NULL);
        CREATE INDEX mirrors_by_host ON mirrors(host);
        CREATE INDEX mirrors_by_original ON mirrors(original);

        CREATE TABLE matches(url_id INTEGER PRIMARY KEY, winner_id INTEGER NOT NULL, similarity REAL NOT NULL);
        """;
}
