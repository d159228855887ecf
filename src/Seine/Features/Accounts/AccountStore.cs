using Seine.Storage;

namespace Seine.Accounts;

/// <summary>
/// The accounts in control.db, and their keys. A key with a label is an API token, and one without is a browser's session.
/// Passwords and keys arrive here already hashed.
/// </summary>
internal sealed class AccountStore(Database control)
{
    public bool IsEmpty => control.Number("SELECT 1 FROM accounts") is null;

    public List<AccountRow> All() => control.All("SELECT name, is_admin FROM accounts ORDER BY name", Read);

    /// <summary>The first account is always an administrator's. Returns null if the name is taken.</summary>
    public AccountRow? Add(string name, bool isAdmin, string passwordHash) => control.All(
        "INSERT OR IGNORE INTO accounts SELECT ?1, ?2 OR NOT EXISTS (SELECT 1 FROM accounts), ?3 RETURNING name, is_admin",
        Read, name, isAdmin, passwordHash).FirstOrDefault();

    public string? PasswordHashOf(string name) =>
        control.First("SELECT password FROM accounts WHERE name = ?1", row => row.Text(0), name);

    /// <summary>Also ends the account's sessions. Returns whether there is such an account.</summary>
    public bool SetPassword(string name, string passwordHash)
    {
        using var transaction = control.Begin();
        var exists = control.Execute("UPDATE accounts SET password = ?2 WHERE name = ?1", name, passwordHash) > 0;
        control.Execute("DELETE FROM account_keys WHERE name = ?1 AND label IS NULL", name);
        transaction.Commit();
        return exists;
    }

    /// <summary>Also removes the account's keys. Returns whether there was such an account.</summary>
    public bool Remove(string name)
    {
        using var transaction = control.Begin();
        var existed = control.Execute("DELETE FROM accounts WHERE name = ?1", name) > 0;
        control.Execute("DELETE FROM account_keys WHERE name = ?1", name);
        transaction.Commit();
        return existed;
    }

    /// <summary>Returns whether there is such an account.</summary>
    public bool AddKey(string name, byte[] hash, string? label, DateTimeOffset now, DateTimeOffset? expiry) => control.Execute(
        "INSERT INTO account_keys SELECT NULL, ?1, name, ?3, ?4, ?5 FROM accounts WHERE name = ?2",
        hash, name, label, now, expiry) > 0;

    public AccountRow? HolderOf(byte[] keyHash, DateTimeOffset now) => control.First(
        "SELECT name, is_admin FROM account_keys JOIN accounts USING (name) WHERE hash = ?1 AND coalesce(expires_at > ?2, 1)",
        Read, keyHash, now);

    public List<(long Id, string Label, DateTimeOffset MadeAt)> Tokens(string name) => control.All(
        "SELECT id, label, made_at FROM account_keys WHERE name = ?1 AND label IS NOT NULL ORDER BY id",
        row => (row.Long(0), row.Text(1), row.Time(2)), name);

    public bool RemoveToken(string name, long id) =>
        control.Execute("DELETE FROM account_keys WHERE name = ?1 AND id = ?2 AND label IS NOT NULL", name, id) > 0;

    public void RemoveSession(byte[] hash) => control.Execute("DELETE FROM account_keys WHERE hash = ?1 AND label IS NULL", hash);

    public void RemoveExpiredKeys(DateTimeOffset now) => control.Execute("DELETE FROM account_keys WHERE expires_at <= ?1", now);

    private static AccountRow Read(Row row) => new(row.Text(0), row.Bool(1));
}

internal sealed record AccountRow(string Name, bool IsAdmin);
