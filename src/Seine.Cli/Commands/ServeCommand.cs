using System.CommandLine;
using Seine.Cli.Output;
using Seine.Web;

namespace Seine.Cli.Commands;

internal sealed class ServeCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Option<string?> listen;
    private readonly Option<string?> certificate;
    private readonly Option<string?> registry;
    private readonly Option<bool> noWatch;
    private readonly RedisFlags shared;

    public ServeCommand() : base(
        "serve", "See and steer a crawl folder in a browser, or through a JSON API.",
        "seine serve docs", "seine serve news --listen 0.0.0.0:8443 --certificate server.pem")
    {
        folder = AddArgument<string>("DIR", "The crawl folder. It is made if there is none.");
        listen = AddOption<string?>("--listen", "Beyond loopback it needs accounts. [default: 127.0.0.1:8080]", "IP:PORT");
        certificate = AddOption<string?>("--certificate", "Serve HTTPS with the certificate and key in a PEM file.", "FILE");
        registry = AddOption<string?>("--copies", "The registry of originals. [default: DIR/copies.db]", "REGISTRY");
        noWatch = AddOption<bool>("--no-watch", "Leave the watches to 'seine watch run'.");
        shared = new RedisFlags(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var options = new ServeOptions
        {
            Folder = parsed.GetRequiredValue(folder),
            Certificate = parsed.GetValue(certificate),
            Registry = parsed.GetValue(registry),
            ChecksWatches = !parsed.GetValue(noWatch),
            Sharing = shared.Read(parsed),
            OnNotice = Messages.Say,
        };
        await using var server = await WebServer.StartAsync(
            options with { Listen = parsed.GetValue(listen) ?? options.Listen }, interrupted);
        StandardOutput.Line($"{server.Address}");
        StandardOutput.Flush();
        Messages.Say($"Serving {options.Folder}{(server.NeedsLogin ? ", with logins" : "")}. Ctrl-C stops.");
        if (server.Address is { IsLoopback: false, Scheme: "http" })
        {
            Messages.Warn("Passwords cross the network as plain text. Add --certificate, or put a proxy with TLS in front.");
        }

        await Task.Delay(Timeout.Infinite, interrupted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Done;
    }
}
