using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Seine.Accounts;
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
    private readonly AccountStore store;
    private readonly TimeProvider time;

    private AccountBook(Database database, TimeProvider time) =>
        (this.database, store, this.time) = (database, new AccountStore(database), time);

    /// <summary>Nobody has an account.</summary>
    public bool IsEmpty => store.IsEmpty;

    internal static TimeSpan SessionLength => TimeSpan.FromDays(14);

    /// <summary>Opens a crawl folder, and makes an empty one if there is none.</summary>
    /// <exception cref="InputException">The folder holds something else.</exception>
    public static AccountBook Open(string folder, TimeProvider? time = null) =>
        new(Database.OpenToWriteIfAllowed(
                CatalogWriter.Establish(folder, FeatureList.Schema).Control, FeatureList.Schema.Control),
            time ?? TimeProvider.System);

    /// <summary>The accounts, by name.</summary>
    public IReadOnlyList<Account> All() => store.All().ConvertAll(AccountOf);

    /// <summary>Adds an account. The first is always an administrator's, since nobody could start a crawl otherwise.</summary>
    /// <exception cref="InputException">The name is taken, or it or the password cannot be used.</exception>
    public Account Add(string name, string password, bool isAdmin = false)
    {
        if (!Name().IsMatch(name) || name == RegisterOptions.PublicCollection)
        {
            throw new InputException(
                $"'{name}' cannot be a name. Use up to 64 small letters, digits and . _ - @, and not 'public'.");
        }

        return AccountOf(store.Add(name, isAdmin, Passwords.Hash(password))
            ?? throw new InputException($"{name} has an account already. AccountBook.SetPassword changes its password."));
    }

    /// <summary>Changes a password, and logs the account out of every browser. Its tokens stay.</summary>
    /// <exception cref="InputException">There is no such account, or the password cannot be used.</exception>
    public void SetPassword(string name, string password) =>
        RequireKnown(name, store.SetPassword(name, Passwords.Hash(password)));

    /// <summary>Removes an account with its tokens. Its watches, alerts and originals stay under its name.</summary>
    /// <exception cref="InputException">There is no such account.</exception>
    public void Remove(string name) => RequireKnown(name, store.Remove(name));

    /// <summary>Makes an API token and returns its secret, which cannot be read again.</summary>
    /// <exception cref="InputException">There is no such account, it has 50 tokens, or the label cannot be used.</exception>
    public string AddToken(string name, string label) =>
        label is not { Length: > 0 and <= LongestLabel } || label.Any(char.IsControl)
            ? throw new InputException($"A token needs a label of 1 to {LongestLabel} characters, to tell it from others.")
            : Tokens(name).Count >= MostTokens
                ? throw new InputException($"An account has at most {MostTokens} tokens. Revoke one first.")
                : AddKey(name, label, expiry: null);

    /// <summary>An account's API tokens, oldest first.</summary>
    public IReadOnlyList<ApiToken> Tokens(string name) =>
        store.Tokens(name).ConvertAll(token => new ApiToken(token.Id, token.Label, token.MadeAt));

    /// <summary>Revokes a token, and returns whether the account had it.</summary>
    public bool RevokeToken(string name, long id) => store.RemoveToken(name, id);

    /// <inheritdoc/>
    public void Dispose() => database.Dispose();

    internal bool HasPassword(string name, string password) =>
        Passwords.Matches(password, store.PasswordHashOf(name) ?? Passwords.DummyHash);

    internal string StartSession(string name)
    {
        store.RemoveExpiredKeys(time.GetUtcNow());
        return AddKey(name, label: null, time.GetUtcNow() + SessionLength);
    }

    internal void EndSession(string secret) => store.RemoveSession(HashOf(secret));

    /// <summary>Whose session or token a secret is.</summary>
    internal Account? HolderOf(string secret) =>
        store.HolderOf(HashOf(secret), time.GetUtcNow()) is { } holder ? AccountOf(holder) : null;

    private static Account AccountOf(AccountRow row) => new(row.Name, row.IsAdmin);

    private static byte[] HashOf(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    [GeneratedRegex(@"^[a-z0-9][a-z0-9._@-]{0,63}\z")]
    private static partial Regex Name();

    private string AddKey(string name, string? label, DateTimeOffset? expiry)
    {
        var secret = "seine_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        RequireKnown(name, store.AddKey(name, HashOf(secret), label, time.GetUtcNow(), expiry));
        return secret;
    }

    private void RequireKnown(string name, bool isKnown)
    {
        if (!isKnown)
        {
            var suggestion = Spelling.Suggest(name, All().Select(one => one.Name));
            throw new InputException($"There is no account '{name}'. {suggestion}AccountBook.All shows them.");
        }
    }
}
