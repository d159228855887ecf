using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Seine.Web.Tests;

/// <summary>Someone at a browser, who finds things by their words and uses the keyboard. Any error fails the test.</summary>
public sealed class Person : IAsyncDisposable
{
    private const string Focus = """
        (selector, words) => {
          const nameOf = one => (one.labels?.[0] ?? one).innerText.trim() || one.ariaLabel || "";
          const all = [...document.querySelectorAll(selector)].filter(one => one.checkVisibility() && one.tabIndex >= 0);
          const found = all.find(one => nameOf(one) === words) ?? all.find(one => nameOf(one).startsWith(words));
          found?.focus();
          found?.select?.();
          return document.readyState === "complete" && document.activeElement === found;
        }
        """;

    private readonly IBrowserContext context;
    private readonly Uri server;
    private readonly ConcurrentQueue<string> errors = [];

    public Person(IBrowserContext context, IPage page, Uri server)
    {
        (this.context, Page, this.server) = (context, page, server);
        page.DefaultTimeout = page.DefaultNavigationTimeout = 120_000;
        page.PageError += (_, error) => errors.Enqueue(error.Message);
        page.Console += (_, line) => Note(line.Message.Type == ConsoleType.Error, $"{page.Url}: {line.Message.Text}");
        page.Request += (_, sent) => Note(!sent.Request.Url.StartsWith($"{server}", StringComparison.Ordinal), sent.Request.Url);
        page.Dialog += async (_, opened) =>
        {
            Note(opened.Dialog.DialogType != DialogType.Confirm, $"A script ran: {opened.Dialog.Message}");
            await opened.Dialog.Accept();
        };
    }

    public IPage Page { get; }

    public Task OpenAsync(string path) => Page.GoToAsync(new Uri(server, path).AbsoluteUri);

    /// <summary>Follows a link, or presses a button that leads to another screen.</summary>
    public async Task FollowAsync(string words)
    {
        var arrival = Page.WaitForNavigationAsync();
        await PressAsync(words);
        await arrival;
    }

    public async Task PressAsync(string words)
    {
        await UntilAsync(Focus, "a, button, summary", words);
        await Page.Keyboard.PressAsync("Enter");
    }

    public async Task TypeAsync(string label, string text)
    {
        await UntilAsync(Focus, "input, textarea", label);
        await Page.Keyboard.SendCharacterAsync(text);
    }

    public Task SeesAsync(string words, string within = "main") => UntilAsync(
        "(selector, words) => [...document.querySelectorAll(selector)].some(one => one.innerText.includes(words))",
        within, words);

    public Task<string> TextAsync() => Page.EvaluateExpressionAsync<string>("document.title + document.body.innerText");

    public Task<int> CountAsync(string selector) =>
        Page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);

    public async ValueTask DisposeAsync()
    {
        await context.CloseAsync();
        Assert.True(errors.IsEmpty, string.Join('\n', errors));
    }

    private void Note(bool isError, string text)
    {
        if (isError)
        {
            errors.Enqueue(text);
        }
    }

    private async Task UntilAsync(string function, string selector, string words)
    {
        try
        {
            await Eventually.HoldsAsync(() => Page.EvaluateFunctionAsync<bool>(function, selector, words), words);
        }
        catch (TimeoutException)
        {
            Assert.Fail($"'{words}' is not on {Page.Url}: {await TextAsync()}");
        }
    }
}
