using Seine.Crawling;

namespace Seine.Accounts;

/// <summary>The web UI's accounts. They take no part in a crawl, and a merge leaves them behind.</summary>
internal sealed class AccountsFeature : IFeature
{
    // A key is a browser's session, which expires, or an API token, which has a label. Only hashes are kept.
    private const string Tables = """
        CREATE TABLE accounts(name TEXT PRIMARY KEY, is_admin INTEGER NOT NULL, password TEXT NOT NULL) WITHOUT ROWID;
        CREATE TABLE account_keys(
          id INTEGER PRIMARY KEY AUTOINCREMENT, hash BLOB NOT NULL UNIQUE, name TEXT NOT NULL, label TEXT,
          made_at INTEGER NOT NULL, expires_at INTEGER);
        CREATE INDEX keys_by_account ON account_keys(name);
        """;

    public IReadOnlyList<string> ControlVersions => [Tables];
}
