namespace Seine.Focus;

/// <summary>What the orders other than breadth-first know of each URL.</summary>
internal static class FocusTables
{
    public const string Script = """
        CREATE TABLE leads(
          url_id INTEGER PRIMARY KEY, score REAL NOT NULL, inlinks INTEGER NOT NULL, is_open INTEGER NOT NULL DEFAULT 0,
          barren INTEGER, from_parents REAL, from_words REAL, learnt REAL, parents BLOB, features BLOB);
        CREATE INDEX leads_open ON leads(url_id) WHERE is_open;
        CREATE INDEX leads_by_score ON leads(score) WHERE is_open;
        CREATE TABLE relevance(url_id INTEGER PRIMARY KEY, relevance REAL NOT NULL, yield REAL NOT NULL, tried INTEGER NOT NULL);
        CREATE TABLE link_model(id INTEGER PRIMARY KEY, weights BLOB NOT NULL);
        """;
}
