using Seine.Web.Accounts;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;
using static Seine.Web.Markup.Forms;

namespace Seine.Web.Screens;

internal sealed record NewToken(string Secret);

internal sealed record OwnAccount(Account Account, IReadOnlyList<ApiToken> Tokens);

/// <summary>Logging in and out, and one's own password and tokens.</summary>
internal static class AccountScreens
{
    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/account", GetAccount).WithSummary("Your account and its tokens.");
        app.MapPut("/account/password", ChangePassword).WithSummary("Changes your password, and logs you out of every browser.");
        app.MapPost("/account/tokens", AddToken).WithSummary("Makes an API token.");
        app.MapDelete("/account/tokens/{id}", RevokeToken).WithSummary("Revokes an API token.");
    }

    public static void MapUiOnly(IEndpointRouteBuilder app)
    {
        app.MapGet("/login", ShowLogin).AllowAnonymous();
        app.MapPost("/login", LogIn).AllowAnonymous();
        app.MapPost("/logout", LogOut).AllowAnonymous();
    }

    private static Reply<OwnAccount> GetAccount(RequestContext context) =>
        new(new(context.Caller!, context.Folder.Accounts.Tokens(context.Caller!.Name)), own => ShowAccount(context, own));

    private static Reply<NewToken> AddToken(RequestContext context, string label = "") => new(
        new(context.Folder.Accounts.AddToken(context.Caller!.Name, label.Trim())), token => new("Your new token", $"""
            <p class="note good">Copy the token now. It is not shown again.<br><code>{token.Secret}</code></p>
            """));

    private static Reply<Done> RevokeToken(RequestContext context, long id) =>
        context.Folder.Accounts.RevokeToken(context.Caller!.Name, id)
            ? Done.Then("/account", "Revoked.")
            : throw HttpStatusException.NotFound("token");

    /// <summary>Browsers read //host and /\host as other sites, and drop tabs and line breaks before they do.</summary>
    private static string Local(string next) =>
        next is ['/', not ('/' or '\\'), ..] && next.All(c => c is > ' ' and <= '~') ? next : "/";

    private static void RequirePassword(RequestContext context, string name, string password)
    {
        if (!context.Server.Logins.Allow(name, context.Http.Connection.RemoteIpAddress))
        {
            context.Http.Response.Headers.RetryAfter = "60";
            throw new HttpStatusException(429, "There have been too many attempts. Wait a minute, and try again.");
        }

        if (!context.Folder.Accounts.HasPassword(name, password))
        {
            throw new HttpStatusException(403, "The name or the password is wrong.");
        }
    }

    private static Screen LogIn(RequestContext context, string name = "", string password = "", string next = "/")
    {
        name = name.Trim().ToLowerInvariant();
        RequirePassword(context, name, password);
        context.Http.Response.Cookies.Append(
            AccessControl.CookieName(context.Http, "session"), context.Folder.Accounts.StartSession(name),
            AccessControl.CookieOptionsFor(context.Http, AccountBook.SessionLength));
        return Screen.GoTo(Local(next));
    }

    private static Screen LogOut(RequestContext context)
    {
        var cookie = AccessControl.CookieName(context.Http, "session");
        context.Folder.Accounts.EndSession(context.Http.Request.Cookies[cookie] ?? "");
        context.Http.Response.Cookies.Delete(cookie);
        return Screen.GoTo("/login");
    }

    private static Reply<Done> ChangePassword(RequestContext context, string current = "", string password = "")
    {
        RequirePassword(context, context.Caller!.Name, current);
        context.Folder.Accounts.SetPassword(context.Caller.Name, password);
        return Done.Then("/login", "The password is changed. Log in with the new one.");
    }

    private static Html Secret(string label, string name, string kind) =>
        Labelled(label, "", $"""<input type="password" name="{name}" autocomplete="{kind}-password" required>""");

    private static Screen ShowLogin(RequestContext context, string next = "/") => context.Caller is not null
        ? Screen.GoTo(Local(next))
        : new("Log in", $"""
            <section class="card narrow"><h1>Log in</h1>{Form("/login", $"""
                {Hidden("next", next)}
                {Labelled("Name", "", $"""<input name="name" autocomplete="username" autocapitalize="off" required autofocus>""")}
                {Secret("Password", "password", "current")}<button class="primary">Log in</button>
                """)}</section>
            """);

    private static Screen ShowAccount(RequestContext context, OwnAccount own) => !context.NeedsLogin
        ? new("Account", $"""
            {Heading("Account", "This folder has no accounts, so nobody logs in. 'seine user add' makes the first.")}
            """)
        : new("Account", $"""
            {Heading(own.Account.Name, own.Account.IsAdmin ? "Administrator" : "Member", Button("Log out", "/logout"))}
            <div class="columns">{Card("API tokens", $"""
                {Live("tokens", Table(
                    own.Tokens, "Label|Made|#",
                    token =>
                    [
                        $"{token.Label}", When(token.MadeAt),
                        Button("Revoke", $"/account/tokens/{token.Id}/delete", "small", "Revoke this token?"),
                    ],
                    EmptyState("No tokens", "A program that holds one can do all that you can.")))}
                {Form("/account/tokens", $"""
                    <div class="row wide"><input name="label" aria-label="What the token is for" placeholder="What it is for"
                      required><button>Make a token</button></div>
                    """)}
                """)}
            {Card("Password", Form("/account/password", $"""
                <input name="username" value="{own.Account.Name}" autocomplete="username" hidden>
                {Secret("Current password", "current", "current")}{Secret("New password", "password", "new")}
                <div class="row"><button>Change it</button></div>
                """))}</div>
            """);
}
