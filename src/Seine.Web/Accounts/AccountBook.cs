using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Seine.Catalog;
using Seine.Copies;
using Seine.Storage;

namespace Seine.Web.Accounts;

/// <summary>Someone who may log in. The name is also the owner of their watches, alerts and originals.</summary>
public sealed record Account
{
    internal Account(string name, bool isAdmin) => (Name, IsAdmin) = (name, isAdmin);

    /// <summary>The name to log in with.</summary>
    public string Name { get; }

    /// <summary>May start and steer crawls, reach private addresses and act for any owner.</summary>
    public bool IsAdmin { get; }
}

/// <summary>An API token, without its secret.</summary>
public sealed record ApiToken
{
    internal ApiToken(long id, string label, DateTimeOffset madeAt) => (Id, Label, MadeAt) = (id, label, madeAt);

    /// <summary>The number that revokes it.</summary>
    public long Id { get; }

    /// <summary>What its owner calls it.</summary>
    public string Label { get; }

    /// <summary>When it was made.</summary>
    public DateTimeOffset MadeAt { get; }
}

/// <summary>A folder's accounts and their tokens. A running server sees a change at once. One thread uses it at a time.</summary>
public sealed partial class AccountBook : IDisposable
{
    private const int MostTokens = 50;
    private const int LongestLabel = 100;

    private readonly Database database;
    private readonly TimeProvider time;

    private AccountBook(Database database, TimeProvider time) => (this.database, this.time) = (database, time);

    /// <summary>Nobody has an account.</summary>
    public bool IsEmpty => database.Number("SELECT 1 FROM accounts") is null;

    internal static TimeSpan SessionLength => TimeSpan.FromDays(14);

    /// <summary>Opens a crawl folder, and makes an empty one if there is none.</summary>
    /// <exception cref="InputException">The folder holds something else.</exception>
    public static AccountBook Open(string folder, TimeProvider? time = null) =>
        new(Database.OpenToWrite(CatalogWriter.Establish(folder).Control, ControlSchema.Current), time ?? TimeProvider.System);

    /// <summary>The accounts, by name.</summary>
    public IReadOnlyList<Account> All() => database.All("SELECT name, is_admin FROM accounts ORDER BY name", Read);

    /// <summary>Adds an account. The first is always an administrator's, since nobody could start a crawl otherwise.</summary>
    /// <exception cref="InputException">The name is taken, or it or the password cannot be used.</exception>
    public Account Add(string name, string password, bool isAdmin = false)
    {
        if (!Name().IsMatch(name) || name == RegisterOptions.PublicCollection)
        {
            throw new InputException(
                $"'{name}' cannot be a name. Use up to 64 small letters, digits and . _ - @, and not 'public'.");
        }

        return database.All(
            "INSERT OR IGNORE INTO accounts SELECT ?1, ?2 OR NOT EXISTS (SELECT 1 FROM accounts), ?3 RETURNING name, is_admin",
            Read, name, isAdmin, Passwords.Hash(password)).FirstOrDefault()
            ?? throw new InputException($"{name} has an account already. 'seine user password' changes its password.");
    }

    /// <summary>Changes a password, and logs the account out of every browser. Its tokens stay.</summary>
    /// <exception cref="InputException">There is no such account, or the password cannot be used.</exception>
    public void SetPassword(string name, string password) => Change(
        name, "UPDATE accounts SET password = ?2 WHERE name = ?1", Passwords.Hash(password),
        "DELETE FROM account_keys WHERE name = ?1 AND label IS NULL");

    /// <summary>Removes an account with its tokens. Its watches, alerts and originals stay under its name.</summary>
    /// <exception cref="InputException">There is no such account.</exception>
    public void Remove(string name) => Change(
        name, "DELETE FROM accounts WHERE name = ?1 AND ?2", true, "DELETE FROM account_keys WHERE name = ?1");

    /// <summary>Makes an API token and returns its secret, which cannot be read again.</summary>
    /// <exception cref="InputException">There is no such account, it has 50 tokens, or the label cannot be used.</exception>
    public string AddToken(string name, string label) =>
        label is not { Length: > 0 and <= LongestLabel } || label.Any(char.IsControl)
            ? throw new InputException($"A token needs a label of 1 to {LongestLabel} characters, to tell it from others.")
            : Tokens(name).Count >= MostTokens
                ? throw new InputException($"An account has at most {MostTokens} tokens. Revoke one first.")
                : AddKey(name, label, expiry: null);

    /// <summary>An account's API tokens, oldest first.</summary>
    public IReadOnlyList<ApiToken> Tokens(string name) => database.All(
        "SELECT id, label, made_at FROM account_keys WHERE name = ?1 AND label IS NOT NULL ORDER BY id",
        row => new ApiToken(row.Long(0), row.Text(1), row.Time(2)), name);

    /// <summary>Revokes a token, and returns whether the account had it.</summary>
    public bool RevokeToken(string name, long id) =>
        database.Execute("DELETE FROM account_keys WHERE name = ?1 AND id = ?2 AND label IS NOT NULL", name, id) > 0;

    /// <inheritdoc/>
    public void Dispose() => database.Dispose();

    internal bool HasPassword(string name, string password) => Passwords.Matches(
        password, database.First("SELECT password FROM accounts WHERE name = ?1", row => row.Text(0), name) ?? Passwords.Decoy);

    internal string StartSession(string name)
    {
        database.Execute("DELETE FROM account_keys WHERE expires_at <= ?1", time.GetUtcNow());
        return AddKey(name, label: null, time.GetUtcNow() + SessionLength);
    }

    internal void EndSession(string secret) =>
        database.Execute("DELETE FROM account_keys WHERE hash = ?1 AND label IS NULL", HashOf(secret));

    /// <summary>Whose session or token a secret is.</summary>
    internal Account? HolderOf(string secret) => database.First(
        "SELECT name, is_admin FROM account_keys JOIN accounts USING (name) WHERE hash = ?1 AND coalesce(expires_at > ?2, 1)",
        Read, HashOf(secret), time.GetUtcNow());

    private static Account Read(Row row) => new(row.Text(0), row.Bool(1));

    private static byte[] HashOf(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    [GeneratedRegex(@"^[a-z0-9][a-z0-9._@-]{0,63}\z")]
    private static partial Regex Name();

    private InputException Unknown(string name) => new(
        $"There is no account '{name}'. {Spelling.Suggest(name, All().Select(one => one.Name))}'seine user list' shows them.");

    private string AddKey(string name, string? label, DateTimeOffset? expiry)
    {
        var secret = "seine_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        return database.Execute(
            "INSERT INTO account_keys SELECT NULL, ?1, name, ?3, ?4, ?5 FROM accounts WHERE name = ?2",
            HashOf(secret), name, label, time.GetUtcNow(), expiry) > 0 ? secret : throw Unknown(name);
    }

    private void Change(string name, string change, SqlValue argument, string dropKeys)
    {
        using var transaction = database.Begin();
        _ = database.Execute(change, name, argument) > 0 ? database.Execute(dropKeys, name) : throw Unknown(name);
        transaction.Commit();
    }
}
