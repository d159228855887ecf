using System.CommandLine;
using Seine.Alerts;
using Seine.Cli.Output;

namespace Seine.Cli.Watching;

internal sealed class SmtpCommand : WatchCommand
{
    private readonly Argument<string> server;
    private readonly Option<string> from;
    private readonly Option<string?> user;
    private readonly Option<string?> password;

    public SmtpCommand() : base(
        "smtp", "Name the server that all mail goes through.",
        "seine watch smtp news smtp://mail.example.com:587 --from seine@example.com --user seine --password-env SMTP_PASSWORD")
    {
        server = AddArgument<string>("SERVER", "smtp://HOST:PORT, which uses STARTTLS, or smtps://HOST:PORT.");
        from = AddOption<string>("--from", "The sender's address.", "ADDRESS");
        from.Required = true;
        user = AddOption<string?>("--user", "The name to log in with.", "NAME");
        password = AddOption<string?>("--password-env", "The environment variable that holds the password.", "NAME");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var store = AlertDesk.Open(Folder(parsed));
        var typed = parsed.GetRequiredValue(server);
        var url = typed.Contains("://", StringComparison.Ordinal) ? typed : $"smtp://{typed}";
        store.MailServer = new(url, parsed.GetRequiredValue(from))
        {
            User = parsed.GetValue(user),
            PasswordVariable = parsed.GetValue(password),
        };
        Messages.Say($"Mail goes through {url}.");
        return Task.FromResult(ExitCode.Done);
    }
}
