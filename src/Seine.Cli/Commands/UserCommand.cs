using System.CommandLine;
using System.Text;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Web.Accounts;

namespace Seine.Cli.Commands;

/// <summary>The commands on the accounts of <c>seine serve</c>.</summary>
internal abstract class UserCommand : SeineCommand
{
    private readonly Argument<string> folder;

    private UserCommand(string name, string description, params string[] examples) : base(name, description, examples) =>
        folder = AddFolderArgument();

    public static Command Group() => new("user", "Keep the accounts and API tokens of 'seine serve'.")
    {
        new AddUser(), new ListUsers(), new ChangePassword(), new MakeToken(), new RemoveUser(),
    };

    protected sealed override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        if (this is not AddUser)
        {
            new FolderLayout(parsed.GetRequiredValue(folder)).RequireCrawl();
        }

        using var accounts = AccountBook.Open(parsed.GetRequiredValue(folder));
        Run(accounts, parsed);
        return Task.FromResult(ExitCode.Done);
    }

    protected abstract void Run(AccountBook accounts, ParseResult parsed);

    /// <summary>Never from an argument, which other users of the machine can see.</summary>
    private static string ReadPassword() => Console.IsInputRedirected
        ? Console.In.ReadLine()?.TrimStart('\uFEFF') ?? throw new InputException("Give the password on standard input.")
        : Ask("Password: ") is var password && password == Ask("Again: ")
            ? password
            : throw new InputException("The two passwords differ. Nothing was changed.");

    private static string Ask(string prompt)
    {
        Console.Error.Write(prompt);
        var typed = new StringBuilder();
        while (Console.ReadKey(intercept: true) is { Key: not ConsoleKey.Enter } key)
        {
            _ = key.Key == ConsoleKey.Backspace ? typed.Remove(Math.Max(0, typed.Length - 1), Math.Min(1, typed.Length))
                : char.IsControl(key.KeyChar) ? typed : typed.Append(key.KeyChar);
        }

        Console.Error.WriteLine();
        return typed.ToString();
    }

    private Argument<string> AddName() => AddArgument<string>("NAME", "The account's name.");

    private sealed class AddUser : UserCommand
    {
        private readonly Argument<string> name;
        private readonly Option<bool> admin;

        public AddUser() : base(
            "add", "Add an account. The password is asked for, or read from standard input.",
            "seine user add news ana", "cat password.txt | seine user add news ben --admin") =>
            (name, admin) = (AddName(), AddOption<bool>("--admin", "It may start crawls. The first account always may."));

        protected override void Run(AccountBook accounts, ParseResult parsed)
        {
            var account = accounts.Add(parsed.GetRequiredValue(name), ReadPassword(), parsed.GetValue(admin));
            Messages.Say($"Added {account.Name} as {(account.IsAdmin ? "an administrator" : "a member")}.");
        }
    }

    private sealed class ListUsers : UserCommand
    {
        private readonly Option<bool> json;

        public ListUsers() : base("list", "List the accounts.", "seine user list news") => json = AddJsonFlag();

        protected override void Run(AccountBook accounts, ParseResult parsed)
        {
            var rows = accounts.All().Select(account => new[] { account.Name, account.IsAdmin ? "admin" : "member" }).ToList();
            if (!parsed.GetValue(json))
            {
                Tables.Print(["Name", "Role"], rows);
                return;
            }

            rows.ForEach(row => StandardOutput.Json(line =>
            {
                line.WriteString("name", row[0]);
                line.WriteString("role", row[1]);
            }));
        }
    }

    private sealed class ChangePassword : UserCommand
    {
        private readonly Argument<string> name;

        public ChangePassword() : base("password", "Change a password.", "seine user password news ana") => name = AddName();

        protected override void Run(AccountBook accounts, ParseResult parsed)
        {
            accounts.SetPassword(parsed.GetRequiredValue(name), ReadPassword());
            Messages.Say("The password is changed, and the account is logged out of every browser.");
        }
    }

    private sealed class MakeToken : UserCommand
    {
        private readonly Argument<string> name;
        private readonly Option<string?> label;

        public MakeToken() : base("token", "Print a new API token.", "seine user token news ana --label backup") =>
            (name, label) = (AddName(), AddOption<string?>("--label", "What it is for.", "TEXT"));

        protected override void Run(AccountBook accounts, ParseResult parsed) =>
            StandardOutput.Line(accounts.AddToken(parsed.GetRequiredValue(name), parsed.GetValue(label) ?? "command line"));
    }

    private sealed class RemoveUser : UserCommand
    {
        private readonly Argument<string> name;

        public RemoveUser() : base("remove", "Remove an account and its tokens.", "seine user remove news ben") =>
            name = AddName();

        protected override void Run(AccountBook accounts, ParseResult parsed)
        {
            accounts.Remove(parsed.GetRequiredValue(name));
            Messages.Say("Removed. Its watches, alerts and originals stay under its name.");
        }
    }
}
