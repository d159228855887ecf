using System.CommandLine;
using Seine.Alerts;
using Seine.Cli.Output;
using Seine.Diffs;
using Seine.Units;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Watching;

internal sealed class InboxCommand : WatchCommand
{
    private readonly Option<string?> owner;
    private readonly Option<InboxOrder?> order;
    private readonly Option<bool> unread;
    private readonly Option<int?> limit;
    private readonly Option<string[]> read;
    private readonly Option<string[]> delete;
    private readonly Option<bool> atom;
    private readonly Option<bool> json;

    public InboxCommand() : base(
        "inbox", "Show alerts, or mark them.", "seine watch inbox news --owner ana --sort relevance --unread",
        "seine watch inbox news --read all")
    {
        owner = AddOwnerOption("Only this owner's.");
        order = AddChoice<InboxOrder>("--sort", "The order. [default: time]");
        unread = AddOption<bool>("--unread", "Only those that are not marked as read.");
        limit = AddOption<int?>("--limit", "The most to show for each owner.", "N");
        read = AddOption<string[]>("--read", "Mark an alert as read. Repeatable.", "ID|all");
        delete = AddOption<string[]>("--delete", "Take an alert out of the inbox. Repeatable.", "ID");
        atom = AddOption<bool>("--atom", "Print the owner's Atom feed.");
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var store = AlertDesk.Open(ExistingFolder(parsed));
        var owners = parsed.GetValue(owner) is { } one ? [one] : store.Owners().ToList();
        var (toRead, toDelete) = (parsed.GetValue(read) ?? [], parsed.GetValue(delete) ?? []);
        if (toRead.Length + toDelete.Length > 0)
        {
            Mark(
                toRead, id => id == "all" ? owners.Sum(store.MarkAllRead) >= 0 : owners.Exists(name => store.MarkRead(name, id)));
            Mark(toDelete, id => owners.Exists(name => store.Delete(name, id)));
        }
        else if (parsed.GetValue(atom))
        {
            store.WriteFeed(owners.Count > 1 ? throw new InputException("A feed is one owner's. Add --owner NAME.")
                : owners.FirstOrDefault(DefaultOwner), StandardOutput.Stream);
        }
        else
        {
            var query = new InboxQuery
            {
                Order = parsed.GetValue(order) ?? InboxOrder.Time,
                UnreadOnly = parsed.GetValue(unread),
                Take = parsed.GetValue(limit) ?? int.MaxValue,
            };
            owners.ForEach(name => store.Inbox(name, query).ToList().ForEach(parsed.GetValue(json) ? PrintJson : Print));
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static void Mark(string[] ids, Func<string, bool> mark)
    {
        if (Array.FindAll(ids, id => !mark(id)) is [_, ..] unknown)
        {
            throw new InputException(
                $"The inbox has no alert {string.Join(" or ", unknown)}. 'seine watch inbox' shows the ids.");
        }
    }

    private static void Print(Alert alert)
    {
        var excerpt = alert.Diff.Count > 0 ? alert.Diff.Marked() : alert.Summary;
        StandardOutput.Line(
            $"{(alert.IsRead ? ' ' : '*')} {alert.Headline}\n  {alert.Url}\n  {Alert.OneLine(excerpt, 600)}\n"
            + $"  {Times.Rfc3339(alert.At)}, for {alert.Owner}, relevance {alert.Relevance}, {SnakeCase(alert.Urgency)} urgency, "
            + $"id {alert.Id}\n");
    }

    private static void PrintJson(Alert alert) => StandardOutput.Json(line =>
    {
        alert.WriteTo(line);
        line.WriteBoolean("read", alert.IsRead);
    });
}
